// Finds a good first shift for ladder-like trees, such as those of a virus sampled over the years.
//
// There a block is one leaf against all below it. Its optimistic profit in another tree is that of the one pair which
// that tree parts highest, so the blocks see nearly every arc as tight, rounds crawl, and splitting shatters them.
// These rounds give a block the profit of one typical pair instead. That is no bound and tends to overshoot, so they
// go only half of the way. No result depends on them.
#pragma once

#include "simplex/simplex.h"
#include "trees/tree_at.h"

namespace tropical {

// Whether the first tree's leaves are on average far deeper than in a tree that branches at random.
bool isLadderLike(const TreeIndex& index);

// A cluster's typical leaf is the one that lay deepest in the first hierarchy, and a block's pair is that of its two
// sides. So each leaf but the deepest is the shallower one of one pair, which mostly stays the same, and keeps its
// column.
class PairRounds {
 public:
  // It writes over `columns`.
  PairRounds(const TreeIndex& index, const Hierarchy& first, Columns& columns, Context& context);

  // Moves the shift, and tells whether another round is worth its time. `demand` is by cluster. The first round goes
  // the whole way.
  bool run(const Hierarchy& hierarchy, const std::vector<double>& supply, const std::vector<double>& demand,
           std::vector<double>& shift);

 private:
  const TreeIndex& index_;
  Columns& columns_;
  Context& context_;
  // From the shallowest leaf to the deepest, and each leaf's place in that.
  std::vector<Taxon> byDepth_, ranks_;
  std::vector<int> partners_;   // by rank: the rank that its column was filled for
  std::vector<double> demand_;  // by rank, in the last round
};

}  // namespace tropical
