// Step 5: proves a shift optimal by a flow on tight arcs alone, with no block to split.
#pragma once

#include "tight_graph.h"

namespace tropical {

struct Verdict {
  bool optimal;
  // Adding a small multiple of these to the shifts gives a better shift or, if this one is optimal,
  // one inside the optimal set. In that case they number the trees' classes.
  std::vector<int> ranks;
  Plan plan;  // summed over the sinks of each node
};

Verdict certify(const TightGraph& graph, const Columns& columns, const std::vector<double>& supply, double totalWeight,
                Context& context);

}  // namespace tropical
