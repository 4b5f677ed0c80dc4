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

// Overwrites `columns`. The first round goes the whole way.
void pairRound(const TreeIndex& index, const Hierarchy& hierarchy, const std::vector<double>& supply,
               const std::vector<double>& demand, bool isFirst, Columns& columns, std::vector<double>& shift,
               Context& context);

}  // namespace tropical
