// Finds a good first shift for ladder-like trees, such as those of a virus sampled over the years.
//
// There a block is one leaf against all below it. Its optimistic profit in another tree is that of the one pair which
// that tree parts highest, so the blocks see nearly every arc as tight, rounds crawl, and splitting shatters them.
//
// A ladder is told by the level at which each leaf meets its deepest leaf: a pair meets at the higher of its levels.
// So the k-th highest of n leaves takes n - k pairs, and the problem has a sink for each leaf, with demands that go by
// rank. That problem is smoothed, and solved by scaling its rows and columns in turn (Sinkhorn), ever more sharply.
// No result depends on it.
#pragma once

#include "simplex/columns.h"
#include "trees/tree_index.h"

namespace tropical {

// Whether the first tree's leaves are on average far deeper than in a tree that branches at random.
bool isLadderLike(const TreeIndex& index);

// Moves the shift towards the optimum, and writes over `columns`. Tells whether few leaves share a level, so that
// there is no large polytomy to expect.
bool scaleLadders(const TreeIndex& index, const std::vector<double>& supply, Columns& columns,
                  std::vector<double>& shift, Context& context);

}  // namespace tropical
