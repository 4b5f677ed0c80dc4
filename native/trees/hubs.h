// The symmetric median of many trees on few taxa, without the matrix of every tree against every other.
//
// Tree i rises highest above tree k at some pair of taxa. So flow goes from i to a hub that stands for that pair, where
// it earns the pair's height in i, and on to k, where it pays the height in k. Few pairs are ever needed. The maximum
// of the shifted trees shows in one pass which others would gain, and when none does the flow is optimal among all.
#pragma once

#include <optional>

#include "runtime/context.h"

namespace tropical {

// The plan goes from tree to tree, and the set holds their shifts. It gives up if it needs a hub for every other tree.
std::optional<Solution> solveByHubs(const TreeProblem& problem, Context& context);

}  // namespace tropical
