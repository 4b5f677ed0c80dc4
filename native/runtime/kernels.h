// The loops over all trees, compiled once for each instruction set and chosen at run time.
#pragma once

#include <string>
#include <utility>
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

inline int lowestBit(uint64_t word) {
#if defined(__GNUC__) || defined(__clang__)
  return __builtin_ctzll(word);
#else
  int bit = 0;
  while (!(word >> bit & 1)) bit++;
  return bit;
#endif
}

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(address);
#endif
}

// Gaps come in runs of this many. The ends of a range are read from the heights, and the runs between from a table.
constexpr int kRun = 8;
// With this many runs, that table would be larger than the heights. It then ends at stretches of kRun runs, and a
// second one covers those, which takes a sixth longer.
constexpr size_t kManyRuns = 512;

inline int levelsFor(size_t entries) { return floorLog2(static_cast<uint32_t>(entries) | 1) + 1; }

struct RangeTables {
  RangeTables(const double* heights, size_t gaps, const int* ids)
      : heights(heights),
        gaps(gaps),
        runs(gaps / kRun),
        stretches(runs < kManyRuns ? 0 : runs / kRun),
        levels(levelsFor(stretches ? kRun : runs)),
        width(levels * runs + levelsFor(stretches) * stretches),
        ids(ids) {}

  const double* heights;  // [tree][gaps]
  // By tree: [level][runs], the highest in the 2^level runs from here, and then [level][stretches] likewise.
  const double* highest = nullptr;
  size_t gaps, runs, stretches, levels, width;
  const int* ids;  // the trees in use, where they are only some of those in the tables
};

struct Kernels {
  const char* name;
  // The first and last position of a set of taxa in every tree.
  void (*span)(const uint16_t* positions, size_t stride, const Taxon* members, int count, uint16_t* first,
               uint16_t* last);
  // One tree's rows of RangeTables::highest.
  void (*buildTable)(const RangeTables& tables, const double* heights, double* highest);
  // The greatest height of one tree between positions first < last.
  double (*rangeHeight)(const RangeTables& tables, size_t tree, int first, int last);
  // The greatest height between positions first[i] < last[i] of each tree i.
  void (*rangeHeights)(const RangeTables& tables, int trees, const uint16_t* first, const uint16_t* last, double* out);
  // The greatest profits[i] - shift[i].
  double (*bestValue)(const double* profits, const double* shift, int count);
  // The first i from `from` on where profits[i] - shift[i] == value, or `count`.
  int (*findValue)(const double* profits, const double* shift, int from, int count, double value);
  // Bit i tells whether values[i] > bound, for 64 values.
  uint64_t (*maskAbove)(const double* values, double bound);
  // Where sign * profits[i] - shift[i] - price beats gain[i], stores it there and `sink` in choice[i].
  void (*offerSink)(const double* profits, double sign, const double* shift, int count, double price, int sink,
                    double* gain, int* choice);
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
