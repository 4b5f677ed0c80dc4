// From one optimal flow and its potentials to the whole optimal set, in contracted form.
#pragma once

#include "runtime/context.h"

namespace tropical {

// Numbers the groups of sources that share sinks, and so move together. `supplier` has one source of each sink.
std::vector<int> flowComponents(const Plan& plan, const std::vector<int>& supplier, size_t sources);

// Throws unless the plan meets every demand.
OptimalSet optimalSet(const double* const* columns, const std::vector<double>& demand, const Plan& plan,
                      const std::vector<double>& shift, Context& context);

// The same from a supplier of each sink, and numbered groups of sources whose shifts move together.
OptimalSet contract(const double* const* columns, const std::vector<int>& supplier, std::vector<int> componentOf,
                    const std::vector<double>& shift, Context& context);

// The mean of the tropical vertices is whole[i] + remainders[i] / set.classes.
void meanShift(const OptimalSet& set, std::vector<double>& whole, std::vector<int>& remainders);

}  // namespace tropical
