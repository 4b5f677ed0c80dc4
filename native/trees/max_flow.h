// Step 5: proves a shift optimal by a flow on tight arcs alone, with no block to split.
#pragma once

#include "trees/tight_graph.h"

namespace tropical {

// If the shift is optimal, `plan` is not empty.
struct Verdict {
  // Otherwise 1 for the trees that cannot meet the demand which only they may supply. Lowering those gains.
  std::vector<int> scarce;
  // Each tree's class. Adding a tiny multiple of these to the shift leads inside the optimal set.
  std::vector<int> classOf;
  Plan plan;
  Partition partition;
};

// `wasScarce` is from the last verdict, if there was one.
Verdict runMaxFlow(const TightGraph& graph, const Hierarchy& hierarchy, const std::vector<double>& supply,
                   double totalWeight, const std::vector<int>& wasScarce, Context& context);

}  // namespace tropical
