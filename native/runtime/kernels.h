// The loops over all trees, compiled once for each instruction set and chosen at run time.
#pragma once

#include <string>
#include <vector>

#include "runtime/problem.h"

namespace tropical {

// Rows of positions are padded to a multiple of this many trees.
constexpr int kPositionLanes = 32;

inline int floorLog2(uint32_t value) {
#if defined(__GNUC__) || defined(__clang__)
  return 31 - __builtin_clz(value);
#else
  int log = 0;
  while (value >>= 1) log++;
  return log;
#endif
}

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(address);
#endif
}

// Two windows of 2^level gaps cover a range of this many.
inline int levelFor(int gaps) { return floorLog2((gaps - 1) | 1); }

struct RangeTables {
  const double* heights;  // [tree][gaps]
  // A row gives the highest of the 2^level gaps from each gap. All trees share the row of level 0,
  // so the short ranges, which are the most, find it in the cache. Then come [tree][level - 1].
  const uint16_t* highest;
  size_t gaps;
  size_t levels;   // above 0
  const int* ids;  // the trees in use, where they are only some of those in the tables

  size_t row(size_t tree, int level) const { return ((tree * levels + level) & (0 - size_t{level > 0})) * gaps; }
};

struct Kernels {
  const char* name;
  // The first and last position of a set of taxa in every tree.
  void (*span)(const uint16_t* positions, size_t stride, const Taxon* members, int count, uint16_t* first,
               uint16_t* last);
  // One tree's rows of RangeTables::highest. `scratch` holds 2 * gaps numbers.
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
  // For a tile of kPositionLanes trees: most[i] = max(most[i], columns[k][i] - heights[k]) for every k.
  void (*raiseTile)(double* most, const double* const* columns, const double* heights, int count);
  // meeting[i] = min(meeting[i], gap), then row[i] += weights[i] * (depth + depths[i] - 2 * meeting[i]).
  void (*addPaths)(double* row, float* meeting, const float* depths, const float* weights, int count, float gap,
                   float depth);
};

// The sets that this processor runs, fastest first. The last is "portable".
std::vector<const Kernels*> supportedKernels();

}  // namespace tropical
