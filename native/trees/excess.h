// How far each tree of one set rises above each of another: the profits of the symmetric median, and all distances.
//
// Tree i rises highest above tree k at one of n - 1 pairs: for each node of k, the least taxa of its two sides. Similar
// trees share those pairs, so a tile of trees looks each one up once. Nodes come from the lowest up, and a row ends as
// soon as not even the roots of the tile could beat what it has found, which for unrelated trees is at once.
#pragma once

#include "runtime/context.h"

namespace tropical {

#pragma pack(push, 4)
struct PairNode {
  double height;
  uint32_t pair;  // a taxon in each half
};
#pragma pack(pop)

// A tree's taxa - 1 nodes, each with its pair.
void listPairNodes(const Taxon* order, const double* heights, int taxa, PairNode* nodes);

// Sets out[k * forest.trees + i]. The heights of `others` need not be whole.
void excesses(const TreeProblem& forest, const TreeProblem& others, double* out, Context& context);

}  // namespace tropical
