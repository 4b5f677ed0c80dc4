#include "trees/tree_index.h"

#include <numeric>

#include "trees/shared_columns.h"

namespace tropical {

namespace {
size_t strideFor(size_t trees) { return (trees + kPositionLanes - 1) / kPositionLanes * kPositionLanes; }
}  // namespace

TreeIndex::TreeIndex(const TreeProblem& problem, Context& context)
    : trees(problem.trees),
      taxa(problem.taxa),
      stride(strideFor(trees)),
      kernels_(context.kernels),
      order_(problem.order),
      ids_(trees),
      tables_(problem.heights, taxa - 1, ids_.data()),
      positions_(context, stride * taxa),
      highest_(context, trees * tables_.width) {
  tables_.highest = highest_.data();
  std::iota(ids_.begin(), ids_.end(), 0);

  // Tiles are dealt from far apart, so that threads do not fault on the same huge page.
  const int tiles = static_cast<int>(stride / kPositionLanes);
  context.parallelFor(Stage::kIndex, tiles, 6.0 * trees * taxa, [&](int turn) {
    const int tile = turn % 2 ? tiles - 1 - turn / 2 : turn / 2;
    indexTrees(tile * kPositionLanes, std::min(trees, (tile + 1) * kPositionLanes));
  });
}

TreeIndex::TreeIndex(const TreeIndex& whole, std::vector<int> members, Context& context, SharedColumns* shared)
    : trees(static_cast<int>(members.size())),
      taxa(whole.taxa),
      stride(strideFor(trees)),
      kernels_(context.kernels),
      order_(whole.order_),
      ids_(std::move(members)),
      tables_(whole.tables_),
      positions_(context, stride * taxa),
      highest_(context, 0),
      shared_(shared) {
  tables_.ids = ids_.data();
  for (int taxon = 0; taxon < taxa; taxon++) {
    uint16_t* row = positions_.data() + taxon * stride;
    const uint16_t* source = whole.positions_.data() + taxon * whole.stride;
    for (int tree = 0; tree < trees; tree++) row[tree] = source[ids_[tree]];
    std::fill(row + trees, row + stride, uint16_t{0});
  }
}

bool TreeIndex::sharedHeights(const Taxon* members, int count, double* out) const {
  const double* column = shared_ ? shared_->columnOf(members, count) : nullptr;
  if (!column) return false;
  for (int tree = 0; tree < trees; tree++) out[tree] = column[ids_[tree]];
  return true;
}

void TreeIndex::tileHeights(Taxon a, Taxon b, double* out) const {
  uint16_t first[kPositionLanes], last[kPositionLanes];
  const uint16_t *p = positions_.data() + a * stride, *q = positions_.data() + b * stride;
  for (int i = 0; i < kPositionLanes; i++) {
    const uint16_t one = p[i], other = q[i];
    first[i] = one < other ? one : other;
    last[i] = one < other ? other : one;
  }
  kernels_.rangeHeights(tables_, trees, first, last, out);
}

void TreeIndex::indexTrees(int from, int to) {
  constexpr uint16_t kUnseen = kMaxTaxa;
  constexpr double kRounder = 4503599627370496.0;  // adding 2^52 drops a fraction
  const int gaps = taxa - 1;
  std::vector<uint16_t> tile(static_cast<size_t>(taxa) * kPositionLanes, kUnseen);

  for (int tree = from; tree < to; tree++) {
    const Taxon* leaves = order(tree);
    for (int p = 0; p < taxa; p++) {
      const size_t slot = static_cast<size_t>(leaves[p]) * kPositionLanes + (tree - from);
      if (slot >= tile.size() || tile[slot] != kUnseen) throw Failure("INTERNAL", "a leaf order is not a permutation");
      tile[slot] = static_cast<uint16_t>(p);
    }
    const double* heights = gapHeights(tree);
    bool valid = true;
    for (int g = 0; g < gaps; g++) {
      valid &= (heights[g] >= 0) & (heights[g] <= kMaxProfit) & (heights[g] + kRounder - kRounder == heights[g]);
    }
    if (!valid) throw Failure("INTERNAL", "a height is not a whole number from 0 to 2^44");
    kernels_.buildTable(tables_, heights, highest_.data() + tree * tables_.width);
  }
  for (size_t taxon = 0; taxon < static_cast<size_t>(taxa); taxon++) {
    std::copy_n(&tile[taxon * kPositionLanes], kPositionLanes, positions_.data() + taxon * stride + from);
  }
}

void TreeIndex::join(const Span& a, const Span& b, Span& out) const {
  for (size_t i = 0; i < stride; i++) out.first[i] = std::min(a.first[i], b.first[i]);
  for (size_t i = 0; i < stride; i++) out.last[i] = std::max(a.last[i], b.last[i]);
}

int TreeIndex::firstGapAt(int tree, int first, int last, double top) const {
  while (last - first > 1) {
    const int half = (first + last) / 2;
    (height(tree, first, half) == top ? last : first) = half;
  }
  return first;
}

int TreeIndex::highestGap(int tree, int first, int last) const {
  const double top = height(tree, first, last);
  const int middle = (first + last) / 2;
  if (height(tree, middle, last) == top) return firstGapAt(tree, middle, last, top);
  for (last = middle; last - first > 1;) {
    const int half = (first + last) / 2;
    (height(tree, half, last) == top ? first : last) = half;
  }
  return first;
}

}  // namespace tropical
