// The first flow of the simplex.
#pragma once

#include "runtime/context.h"

namespace tropical {

// Fills the sinks, smallest first, from the sources that are best at `shift` and not yet empty.
// Each arc empties its source or fills its sink, so the plan is a forest.
Plan greedyPlan(const double* const* columns, std::vector<double> supply, const std::vector<double>& demand,
                std::vector<double> shift, Context& context);

}  // namespace tropical
