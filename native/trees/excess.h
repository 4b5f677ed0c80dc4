// How far each tree of one set rises above each of another: the profits of the symmetric median, and all distances.
//
// Tree i rises highest above tree k at one of n - 1 pairs: for each node of k, the least taxa of its two sides. Similar
// trees share those pairs, so a tile of trees looks each one up once, and notes how high any of its trees has it. That
// one number rules out most nodes of a row. Until a pair is looked up, the roots stand in for it, which for unrelated
// trees rules out nearly all.
#pragma once

#include "runtime/context.h"

namespace tropical {

// The pair of each of a tree's taxa - 1 gaps, with a taxon in each half.
void listPairs(const Taxon* order, const double* heights, int taxa, uint32_t* pairs);

// Sets out[k * forest.trees + i]. The heights of `others` need not be whole.
void excesses(const TreeProblem& forest, const TreeProblem& others, double* out, Context& context);

}  // namespace tropical
