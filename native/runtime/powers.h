// Powers and logarithms of two, to about eight digits. Those of libm would need a newer glibc than Node does.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace tropical {

constexpr double kLogOfTwo = 0.6931471805599453;

template <typename To, typename From>
inline To bitsAs(From from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

// Exponents beyond 200 either way count as 200.
inline double powerOfTwo(double x) {
  x = std::clamp(x, -200.0, 200.0);
  const int whole = static_cast<int>(x + 1023.5);
  const double y = (x - (whole - 1023)) * kLogOfTwo, square = y * y;
  const double even = 120 + 12 * square, odd = y * (60 + square);
  return (even + odd) / (even - odd) * bitsAs<double>(static_cast<uint64_t>(whole) << 52);
}

// For a positive normal number.
inline double binaryLog(double x) {
  const uint64_t bits = bitsAs<uint64_t>(x);
  const int whole = static_cast<int>((bits - bitsAs<uint64_t>(0.75) + bitsAs<uint64_t>(1.0)) >> 52) - 1023;
  const double near = bitsAs<double>(bits - (static_cast<uint64_t>(whole) << 52));
  const double z = (near - 1) / (near + 1), square = z * z;
  const double series = 1 + square * (1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7 + square * (1.0 / 9))));
  return whole + z * series * (2 / kLogOfTwo);
}

}  // namespace tropical
