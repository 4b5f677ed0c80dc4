#include "trees/pair_rounds.h"

#include <cmath>
#include <numeric>

#include "runtime/kernels.h"

namespace tropical {

namespace {
// At random the mean depth is about 1.4 log2(taxa). std::log would need a newer glibc than Node does.
constexpr double kLadderDepth = 5.5;
constexpr int kSweeps = 8;
constexpr int kBatch = 16;
// The rounds end when no more than this share of the demand has gone over to other leaves.
constexpr double kSettled = 0.38;
}  // namespace

bool isLadderLike(const TreeIndex& index) {
  double depths = 0;
  for (std::vector<std::pair<int, int>> open{{0, index.taxa - 1}}; !open.empty();) {
    const auto [first, last] = open.back();
    open.pop_back();
    if (first == last) continue;
    depths += last - first + 1;
    const int gap = index.highestGap(0, first, last);
    open.insert(open.end(), {{first, gap}, {gap + 1, last}});
  }
  return depths > kLadderDepth * index.taxa * (floorLog2(index.taxa) + 1);
}

PairRounds::PairRounds(const TreeIndex& index, const Hierarchy& first, Columns& columns, Context& context)
    : index_(index),
      columns_(columns),
      context_(context),
      byDepth_(first.order),
      ranks_(index.taxa),
      partners_(index.taxa, -1) {
  // A leaf is as deep as the number of clusters that hold it.
  std::vector<int> steps(index.taxa + 1, 0), depths(index.taxa);
  for (const Cluster& cluster : first.clusters) steps[cluster.begin]++, steps[cluster.end]--;
  for (int p = 0, depth = 0; p < index.taxa; p++) depths[first.order[p]] = depth += steps[p];
  std::stable_sort(byDepth_.begin(), byDepth_.end(), [&](Taxon a, Taxon b) { return depths[a] < depths[b]; });
  for (int rank = 0; rank < index.taxa; rank++) ranks_[byDepth_[rank]] = static_cast<Taxon>(rank);
  columns.ensure(index.taxa - 1);
}

bool PairRounds::run(const Hierarchy& hierarchy, const std::vector<double>& supply, const std::vector<double>& demand,
                     std::vector<double>& shift) {
  std::vector<int> typical(demand.size()), changed;
  std::vector<double> byRank(demand.size());
  for (int id = index_.taxa - 2; id >= 0; id--) {
    const Cluster& cluster = hierarchy.clusters[id];
    const int a = hierarchy.left(id) < 0 ? ranks_[hierarchy.order[cluster.begin]] : typical[hierarchy.left(id)];
    const int b = hierarchy.right(id) < 0 ? ranks_[hierarchy.order[cluster.middle]] : typical[hierarchy.right(id)];
    const int rank = std::min(a, b);
    typical[id] = std::max(a, b);
    byRank[rank] = demand[id];
    if (std::exchange(partners_[rank], typical[id]) != typical[id]) changed.push_back(rank);
  }
  const int count = static_cast<int>(changed.size());
  context_.parallelFor(Stage::kColumns, (count + kBatch - 1) / kBatch, 8.0 * index_.trees * count, [&](int batch) {
    Span span(index_.stride);
    for (int k = batch * kBatch; k < std::min(count, (batch + 1) * kBatch); k++) {
      const Taxon pair[] = {byDepth_[changed[k]], byDepth_[partners_[changed[k]]]};
      index_.span(pair, 2, span);
      index_.heights(span, columns_[changed[k]]);
    }
  });

  context_.statistics.pairRounds++;
  Simplex simplex(index_.trees, context_);
  simplex.start(columns_.data(), supply, byRank, shift);
  simplex.solve(kSweeps);
  const std::vector<double>& target = simplex.shift();
  const bool isFirst = demand_.empty();
  for (int i = 0; i < index_.trees; i++) shift[i] = isFirst ? target[i] : std::floor((shift[i] + target[i]) / 2);
  double moved = 0;
  for (size_t rank = 0; rank < demand_.size(); rank++) moved += std::max(0.0, byRank[rank] - demand_[rank]);
  demand_ = std::move(byRank);
  return isFirst || moved > kSettled * std::accumulate(supply.begin(), supply.end(), 0.0);
}
}  // namespace tropical
