// LEMON's network simplex on the dense problem: the independent check, and the benchmarks' baseline.
#pragma once

#include "runtime/context.h"

namespace tropical::dense {

// False when the build had no LEMON headers. The solvers then throw.
extern const bool kAvailable;

Solution solveTransport(const TransportProblem& problem, Context& context);
Solution solveTrees(const TreeProblem& problem, Context& context);

}  // namespace tropical::dense
