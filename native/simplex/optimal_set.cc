#include "simplex/optimal_set.h"

#include <algorithm>
#include <numeric>

#include "simplex/closure.h"

namespace tropical {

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

  // For each source, how far the shift of a group may rise against it before it takes one of the group's sinks.
  const auto forEachGroup = [&](int groups, const std::function<void(int, const std::vector<double>&)>& visit) {
    std::vector<std::vector<int>> sinksOf(groups);
    for (size_t sink = 0; sink < supplier.size(); sink++)
      sinksOf[set.classOf[supplier[sink]]].push_back(static_cast<int>(sink));
    const double work = sources * (groups + 0.3 * static_cast<double>(supplier.size()));
    context.parallelFor(Stage::kContract, groups, work, [&](int group) {
      std::vector<double> room(sources, kInfinity);
      for (const int sink : sinksOf[group]) {
        const double price = columns[sink][supplier[sink]] - shift[supplier[sink]];
        context.kernels.lowerRow(room.data(), columns[sink], sources, price, -1);
      }
      for (int k = 0; k < sources; k++) room[k] += shift[k];
      visit(group, room);
    });
  };

  // Only one bit for each two components, since there may be as many of them as trees.
  Reservation reservation(context, 0.125 * components * components);
  const size_t words = (components + 63) / 64;
  std::vector<uint64_t> tight(components * words, 0);
  forEachGroup(components, [&](int component, const std::vector<double>& room) {
    for (int k = 0; k < sources; k++) {
      if (room[k] > 0) continue;
      if (room[k] < 0) throw Failure("NOT_OPTIMAL", "the potentials are not feasible");
      tight[component * words + set.classOf[k] / 64] |= uint64_t{1} << set.classOf[k] % 64;
    }
  });
  std::vector<int> classOf;
  const auto isTight = [&](int a, int b) -> bool { return tight[a * words + b / 64] >> b % 64 & 1; };
  set.classes = strongComponents(components, isTight, classOf, context);
  for (int& component : set.classOf) component = classOf[component];
  if (set.classes == 1) return set;

  const size_t classes = set.classes;
  reservation.grow(2.0 * sizeof(double) * classes * classes);
  set.slack.assign(classes * classes, kInfinity);
  forEachGroup(set.classes, [&](int own, const std::vector<double>& room) {
    double* row = &set.slack[own * classes];
    for (int k = 0; k < sources; k++) row[set.classOf[k]] = std::min(row[set.classOf[k]], room[k]);
  });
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
