// A transportation problem whose profits are all given: the case of points.
#pragma once

#include "runtime/context.h"

namespace tropical {

Solution solveTransport(const TransportProblem& problem, Context& context);

std::vector<const double*> columnsOf(const TransportProblem& problem);

}  // namespace tropical
