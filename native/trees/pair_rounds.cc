#include "trees/pair_rounds.h"

#include <cmath>

#include "runtime/kernels.h"

namespace tropical {

namespace {
// At random the mean depth is about 1.4 log2(taxa). std::log would need a newer glibc than Node does.
constexpr double kLadderDepth = 5.5;
constexpr int kSweeps = 8;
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

void pairRound(const TreeIndex& index, const Hierarchy& hierarchy, const std::vector<double>& supply,
               const std::vector<double>& demand, bool isFirst, Columns& columns, std::vector<double>& shift,
               Context& context) {
  // A cluster's typical leaf is its larger child's.
  const int count = index.taxa - 1;
  std::vector<Taxon> typical(count), pairs(2 * count);
  for (int id = count - 1; id >= 0; id--) {
    const Cluster& cluster = hierarchy.clusters[id];
    pairs[2 * id] = hierarchy.left(id) < 0 ? hierarchy.order[cluster.begin] : typical[hierarchy.left(id)];
    pairs[2 * id + 1] = hierarchy.right(id) < 0 ? hierarchy.order[cluster.middle] : typical[hierarchy.right(id)];
    typical[id] = pairs[2 * id + (cluster.middle - cluster.begin <= cluster.end - cluster.middle)];
  }
  columns.ensure(count);
  const int tiles = static_cast<int>(index.stride / kPositionLanes);
  context.parallelFor(Stage::kColumns, tiles, 4.0 * index.trees * count, [&](int tile) {
    const int from = tile * kPositionLanes;
    for (int id = 0; id < count; id++) index.tileHeights(pairs[2 * id], pairs[2 * id + 1], from, columns[id] + from);
  });
  context.statistics.pairRounds++;
  Simplex simplex(index.trees, context);
  simplex.start(columns.data(), supply, demand, shift);
  simplex.solve(kSweeps);
  const std::vector<double>& target = simplex.shift();
  for (int i = 0; i < index.trees; i++) shift[i] = isFirst ? target[i] : std::floor((shift[i] + target[i]) / 2);
}

}  // namespace tropical
