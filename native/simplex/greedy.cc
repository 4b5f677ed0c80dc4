#include "simplex/greedy.h"

#include <algorithm>
#include <numeric>

namespace tropical {

namespace {
// A sink that needs more sources than this sorts them instead of searching once for each.
constexpr double kSearchesPerSort = 24;
}  // namespace

Plan greedyPlan(const double* const* columns, std::vector<double> supply, const std::vector<double>& demand,
                std::vector<double> shift, Context& context) {
  const int sources = static_cast<int>(supply.size());
  const double meanSupply = std::accumulate(supply.begin(), supply.end(), 0.0) / sources;
  std::vector<int> sinks(demand.size());
  std::iota(sinks.begin(), sinks.end(), 0);
  std::stable_sort(sinks.begin(), sinks.end(), [&](int a, int b) { return demand[a] < demand[b]; });

  Plan plan;
  plan.reserve(sources + sinks.size());
  std::vector<std::pair<double, int>> ranking;
  for (const int sink : sinks) {
    if (sink % 32 == 0) context.poll();
    const double* column = columns[sink];
    double wanted = demand[sink];
    const auto draw = [&](int source) {
      const double amount = std::min(wanted, supply[source]);
      plan.push_back({source, sink, column[source], amount});
      wanted -= amount;
      if ((supply[source] -= amount) == 0) shift[source] = kInfinity;
    };
    for (int searches = 0; wanted > 0 && wanted < kSearchesPerSort * meanSupply && searches < 2 * kSearchesPerSort;
         searches++) {
      const double best = context.kernels.bestValue(column, shift.data(), sources);
      draw(context.kernels.findValue(column, shift.data(), 0, sources, best));
    }
    for (double batch = 2 * wanted / meanSupply + kSearchesPerSort; wanted > 0; batch *= 2) {
      ranking.clear();
      for (int source = 0; source < sources; source++) {
        if (supply[source] > 0) ranking.emplace_back(shift[source] - column[source], source);
      }
      const auto end = ranking.begin() + static_cast<std::ptrdiff_t>(std::min<double>(batch, ranking.size()));
      std::nth_element(ranking.begin(), end, ranking.end());
      std::sort(ranking.begin(), end);
      for (auto entry = ranking.begin(); entry != end && wanted > 0; ++entry) draw(entry->second);
    }
  }
  return plan;
}

}  // namespace tropical
