// Summarises each node's values over trees of equal weight, as lib/consensus/describe/statistics.ts does for any
// weights.
#pragma once

#include "trees/survey.h"

namespace tropical {

// One number for each leaf, or each gap, of each tree. Without values, all are 0.
struct Field {
  const double* values;
  size_t step;   // from one leaf or gap to the next
  size_t width;  // from one tree to the next
};

struct SpreadProblem {
  int trees;
  int nodes;
  const Place* places;  // [tree][node]
  Field leaves, gaps;
  const double* lifts;  // [tree]: added to its values, or null
  double copies;        // how many trees each stands for
  int categories;       // if not 0, the values are numbers below this, and are counted
};

enum SpreadField { kCount, kMean, kMedian, kHpdLow, kHpdHigh, kLeast, kMost, kSpreadFields };

// Fills `out`, which is [node][kSpreadFields] or [node][categories], and all 0. Values that are NaN are left out.
void spreads(const SpreadProblem& problem, double* out, Context& context);

}  // namespace tropical
