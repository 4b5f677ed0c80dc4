// The fast route from trees to their Fermat-Weber set. docs/design.md describes the steps.
#pragma once

#include "trees/tree_at.h"

namespace tropical {

Solution solveTrees(const TreeProblem& problem, Context& context);
// `start` estimates the optimal shift, and may be empty.
Solution solveTrees(const TreeIndex& index, const std::vector<double>& weights, std::vector<double> start,
                    Context& context);

// The tree at the mean of the set's tropical vertices.
Envelope meanEnvelope(const TreeIndex& index, const OptimalSet& set, Context& context,
                      const ColumnCache* cache = nullptr);

}  // namespace tropical
