// LEMON has no way to stop a solve. It is given this 64-bit integer for its flows, which polls now
// and then as it is copied. Costs stay plain, so pricing, where the time goes, is not slowed.
#pragma once

#include "runtime/context.h"

namespace tropical {

class PolledAmount {
 public:
  PolledAmount(int64_t value = 0) : value_(value) {}
  PolledAmount(const PolledAmount&) = default;
  int64_t value() const { return value_; }

  PolledAmount& operator=(const PolledAmount& other) {
    tick();
    value_ = other.value_;
    return *this;
  }
  PolledAmount& operator+=(PolledAmount other) { return *this = *this + other; }
  PolledAmount& operator-=(PolledAmount other) { return *this = *this - other; }
  PolledAmount operator-() const { return -value_; }
  friend PolledAmount operator+(PolledAmount a, PolledAmount b) { return a.value_ + b.value_; }
  friend PolledAmount operator-(PolledAmount a, PolledAmount b) { return a.value_ - b.value_; }
  friend PolledAmount operator*(PolledAmount a, PolledAmount b) { return a.value_ * b.value_; }
  friend bool operator==(PolledAmount a, PolledAmount b) { return a.value_ == b.value_; }
  friend bool operator!=(PolledAmount a, PolledAmount b) { return a.value_ != b.value_; }
  friend bool operator<(PolledAmount a, PolledAmount b) { return a.value_ < b.value_; }
  friend bool operator<=(PolledAmount a, PolledAmount b) { return a.value_ <= b.value_; }
  friend bool operator>(PolledAmount a, PolledAmount b) { return a.value_ > b.value_; }
  friend bool operator>=(PolledAmount a, PolledAmount b) { return a.value_ >= b.value_; }

  static void tick() {
    if (++ticks_ % 64 == 0) context->poll();
  }

  static inline thread_local Context* context = nullptr;

 private:
  static inline thread_local uint32_t ticks_ = 0;
  int64_t value_;
};

}  // namespace tropical

template <>
struct std::numeric_limits<tropical::PolledAmount> : std::numeric_limits<int64_t> {};
