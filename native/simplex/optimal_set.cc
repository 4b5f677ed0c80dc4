#include "simplex/optimal_set.h"

#include <algorithm>
#include <numeric>

#include "simplex/closure.h"

namespace tropical {
namespace {

// Sources that share a sink move together.
std::vector<int> flowComponents(const Plan& plan, const std::vector<int>& supplier, size_t sources) {
  std::vector<int> leader(sources), componentOf(sources);
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int source) {
    while (leader[source] != source) source = leader[source] = leader[leader[source]];
    return source;
  };
  for (const Arc& arc : plan) {
    const int a = find(arc.source), b = find(supplier[arc.sink]);
    leader[std::max(a, b)] = std::min(a, b);
  }
  int components = 0;
  for (int source = 0; source < static_cast<int>(leader.size()); source++) {
    componentOf[source] = find(source) == source ? components++ : componentOf[find(source)];
  }
  return componentOf;
}

}  // namespace

OptimalSet optimalSet(const double* const* columns, const std::vector<double>& demand, const Plan& plan,
                      const std::vector<double>& shift, Context& context) {
  std::vector<int> supplier(demand.size());
  std::vector<double> received(demand.size(), 0);
  for (const Arc& arc : plan) {
    supplier[arc.sink] = arc.source;
    received[arc.sink] += arc.amount;
  }
  if (received != demand) throw Failure("NOT_OPTIMAL", "the flow does not meet the demand");
  return contract(columns, supplier, flowComponents(plan, supplier, shift.size()), shift, context);
}

OptimalSet contract(const double* const* columns, const std::vector<int>& supplier, std::vector<int> componentOf,
                    const std::vector<double>& shift, Context& context) {
  const int sources = static_cast<int>(shift.size());
  const int components = *std::max_element(componentOf.begin(), componentOf.end()) + 1;
  OptimalSet set;
  set.shift = shift;
  set.classOf = std::move(componentOf);
  if (components == 1) return set;

  // How far a component's shift may rise against another's before that one takes a sink from it.
  const size_t size = components;
  const Reservation reservation(context, 2.0 * sizeof(double) * size * size);
  std::vector<std::vector<int>> sinksOf(size);
  for (size_t sink = 0; sink < supplier.size(); sink++)
    sinksOf[set.classOf[supplier[sink]]].push_back(static_cast<int>(sink));
  std::vector<double> slack(size * size, kInfinity);
  context.parallelFor(Stage::kContract, components, static_cast<double>(sources) * (components + 0.3 * supplier.size()),
                      [&](int component) {
                        std::vector<double> least(sources, kInfinity);
                        for (const int sink : sinksOf[component]) {
                          const double price = columns[sink][supplier[sink]] - shift[supplier[sink]];
                          context.kernels.lowerRow(least.data(), columns[sink], sources, price, -1);
                        }
                        double* row = &slack[component * size];
                        for (int k = 0; k < sources; k++)
                          row[set.classOf[k]] = std::min(row[set.classOf[k]], least[k] + shift[k]);
                      });
  if (*std::min_element(slack.begin(), slack.end()) < 0)
    throw Failure("NOT_OPTIMAL", "the potentials are not feasible");

  std::vector<int> classOf;
  const auto isTight = [&](int a, int b) { return slack[a * size + b] == 0; };
  set.classes = strongComponents(components, isTight, classOf, context);
  for (int& component : set.classOf) component = classOf[component];
  const size_t classes = set.classes;
  set.slack.assign(classes * classes, kInfinity);
  for (size_t a = 0; a < size; a++) {
    double* row = &set.slack[classOf[a] * classes];
    for (size_t b = 0; b < size; b++) row[classOf[b]] = std::min(row[classOf[b]], slack[a * size + b]);
  }
  closeUnderPaths(set.slack, set.classes, context);
  return set;
}

void meanShift(const OptimalSet& set, std::vector<double>& whole, std::vector<int>& remainders) {
  const size_t classes = set.classes;
  std::vector<int64_t> sums(classes, 0);  // at most 2^16 terms, each below 2^46
  for (size_t k = 0; k < set.slack.size(); k++) sums[k / classes] += static_cast<int64_t>(set.slack[k]);
  whole = set.shift;
  remainders.resize(whole.size());
  for (size_t source = 0; source < whole.size(); source++) {
    whole[source] += static_cast<double>(sums[set.classOf[source]] / set.classes);
    remainders[source] = static_cast<int>(sums[set.classOf[source]] % set.classes);
  }
}

}  // namespace tropical
