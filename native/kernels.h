// The loops over all trees, compiled once for each instruction set and chosen at run time.
#pragma once

#include <string>
#include <vector>

#include "problem.h"

namespace tropical {

// Rows of positions are padded to a multiple of this many trees.
constexpr int kPositionLanes = 32;

struct RangeTables {
  const double* heights;    // [tree][gaps]
  const uint16_t* highest;  // [tree][level][gaps]: the highest of the 2^level gaps from here
  size_t gaps;
  size_t levels;
};

struct Kernels {
  const char* name;
  // The first and last position of a set of taxa in every tree.
  void (*span)(const uint16_t* positions, size_t stride, const Taxon* members, int count, uint16_t* first,
               uint16_t* last);
  // One tree's part of RangeTables::highest. `scratch` holds 2 * gaps numbers.
  void (*buildTable)(const double* heights, int gaps, int levels, uint16_t* highest, int64_t* scratch);
  // The greatest height between positions first[i] < last[i] of each tree i.
  void (*rangeHeights)(const RangeTables& tables, int trees, const uint16_t* first, const uint16_t* last, double* out);
  // The greatest profits[i] - shift[i].
  double (*bestValue)(const double* profits, const double* shift, int count);
  // The first i from `from` on where profits[i] - shift[i] == value, or `count`.
  int (*findValue)(const double* profits, const double* shift, int from, int count, double value);
  // Where profits[i] - shift[i] - price beats gain[i], stores it there and `sink` in choice[i].
  void (*offerSink)(const double* profits, const double* shift, int count, double price, int sink, double* gain,
                    int* choice);
  // row[i] = min(row[i], offset + sign * other[i]). Tells whether anything fell.
  bool (*lowerRow)(double* row, const double* other, int count, double offset, double sign);
};

// The sets that this processor runs, fastest first. The last is "portable".
std::vector<const Kernels*> supportedKernels();

inline int floorLog2(uint32_t value) {
#if defined(__GNUC__) || defined(__clang__)
  return 31 - __builtin_clz(value);
#else
  int log = 0;
  while (value >>= 1) log++;
  return log;
#endif
}

}  // namespace tropical
