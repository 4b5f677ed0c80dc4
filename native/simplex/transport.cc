#include "simplex/transport.h"

#include <cmath>

#include "simplex/optimal_set.h"
#include "simplex/simplex.h"

namespace tropical {
namespace {

// Each source's best profit once every column is centred. Unlike the plain best profit, this does
// not depend on where the origin lies.
std::vector<double> startingShift(const std::vector<const double*>& columns, int sources, Context& context) {
  std::vector<double> shift(sources, kInfinity);
  for (const double* column : columns) {
    double sum = 0;
    for (int i = 0; i < sources; i++) sum += column[i];
    context.kernels.lowerRow(shift.data(), column, sources, std::floor(sum / sources), -1);
  }
  for (double& value : shift) value = -value;
  return shift;
}

}  // namespace

std::vector<const double*> columnsOf(const TransportProblem& problem) {
  std::vector<const double*> columns(problem.sinks);
  for (size_t sink = 0; sink < columns.size(); sink++) columns[sink] = problem.profits + sink * problem.sources;
  return columns;
}

Solution solveTransport(const TransportProblem& problem, Context& context) {
  const std::vector<const double*> columns = columnsOf(problem);
  const std::vector<double> supply(problem.supply, problem.supply + problem.sources);
  const std::vector<double> demand(problem.demand, problem.demand + problem.sinks);
  Simplex simplex(problem.sources, context);
  simplex.start(columns.data(), supply, demand, startingShift(columns, problem.sources, context));
  simplex.solve();
  Solution solution;
  solution.plan = simplex.basis().plan();
  solution.set = optimalSet(columns.data(), demand, solution.plan, simplex.shift(), context);
  return solution;
}

}  // namespace tropical
