// Many solves on parts of one set of trees, as for the bootstrap and for clusters: one index, and a thread a solve.
#pragma once

#include "runtime/context.h"

namespace tropical {

// `weights` and `starts` are [sample][tree]. A sample is the trees of positive weight, and its solution numbers only
// those.
std::vector<Solution> solveSamples(const TreeProblem& forest, int samples, const double* weights, const double* starts,
                                   Context& context);

}  // namespace tropical
