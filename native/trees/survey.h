// What whole, rooted trees say of the nodes of a summary. lib/consensus/describe/evidence.ts does the same for any
// trees.
#pragma once

#include "runtime/context.h"

namespace tropical {

// A place is 2p + 1 for leaf p, 2g + 2 for gap g, or 0 for none.
using Place = uint16_t;
constexpr int kMostPlacedTaxa = 32767;

// Sums of heights are high * kSumBase + low, so that both parts stay exact.
constexpr int64_t kSumBase = 1 << 22;
enum SurveyField { kHeld, kHeightHigh, kHeightLow, kLengthHigh, kLengthLow, kAncestral, kSurveyFields };

struct SurveyProblem {
  TreeProblem forest;
  const uint16_t* levels;  // [tree][taxa - 1]
  const double* tips;      // [tree][taxa], or null
  const double* lifts;     // [tree], or null
  // The summary, in preorder. An inner node's taxon is -1.
  int nodes;
  const int* parent;
  const int* taxon;
  bool asWritten;  // whether a clade counts where its branch has length 0
  // [tree][node], or null: each node's common ancestor, and the same only where the tree has the clade.
  Place* ancestors;
  Place* branches;
};

// [node][kSurveyFields], each a weighted sum over the trees.
std::vector<double> survey(const SurveyProblem& problem, Context& context);

}  // namespace tropical
