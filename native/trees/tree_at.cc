#include "trees/tree_at.h"

#include <numeric>

#include "trees/column_cache.h"

namespace tropical {
namespace {

// A cluster is peeled if it has this many members, and so many times more than one side can have.
constexpr int kLeastPeeled = 64;
constexpr int kLopsided = 32;

struct Scratch {
  Scratch(size_t stride, int members) : span(stride), peeled(stride), spare(members) {}
  Span span, peeled;
  std::vector<Taxon> spare;
  // For peeling. By taxon: its place in the hierarchy's order, and whether it is still in the cluster.
  std::vector<Taxon> slots;
  std::vector<uint8_t> remains;
  // The trees in which the span shrinks, with their new spans and heights.
  std::vector<int> shrunk, ids;
  Span narrowed{0};
  std::vector<double> heights;
  int spanned = -1;  // the cluster for which `span`, `slots` and the column are ready
};

struct Splitter {
  const TreeIndex& index;
  const double* shift;
  const int* tieBreaks;
  Columns& columns;
  Context& context;
  Hierarchy& hierarchy;
  ColumnCache* cache;

  int supplierOf(int id, const double* column, double height) const {
    const Kernels& kernels = context.kernels;
    const int trees = index.trees;
    // Clusters start their search at different trees, which spreads ties over the suppliers.
    const int start = tieBreaks ? 0 : static_cast<int>(id * 2654435761u % trees);
    int best = kernels.findValue(column, shift, start, trees, height);
    if (best == trees) best = kernels.findValue(column, shift, 0, trees, height);
    if (!tieBreaks) return best;
    for (int i = best + 1; i < trees; i++) {
      if (column[i] - shift[i] == height && tieBreaks[i] < tieBreaks[best]) best = i;
    }
    return best;
  }

  void split(int id, Scratch& scratch) {
    Cluster& cluster = hierarchy.clusters[id];
    const Span& span = scratch.span;
    const int count = cluster.end - cluster.begin;
    const Taxon* members = &hierarchy.order[cluster.begin];
    const bool isPeeled = scratch.spanned == id;
    if (!isPeeled) index.span(members, count, scratch.span);
    if (!isPeeled && !(cache && cache->restore(members, count, columns, id))) index.heights(span, columns[id]);
    cluster.height = context.kernels.bestValue(columns[id], shift, index.trees);
    const int tree = cluster.supplier = supplierOf(id, columns[id], cluster.height);
    const int first = span.first[tree], last = span.last[tree];
    const int gap = index.highestGap(tree, first, last);
    if (count < kLeastPeeled || kLopsided * std::min(gap + 1 - first, last - gap) > count) {
      partition(cluster, gap, scratch.spare);
    } else if (gap - first < last - gap) {
      peel(id, first, gap, scratch);
    } else {
      peel(id, gap + 1, last, scratch);
    }
  }

  void partition(Cluster& cluster, int gap, std::vector<Taxon>& spare) {
    Taxon* members = &hierarchy.order[cluster.begin];
    const int tree = cluster.supplier;
    int before = 0;
    int after = 0;
    for (int k = 0, count = cluster.end - cluster.begin; k < count; k++) {
      const Taxon taxon = members[k];
      const bool isBefore = index.position(taxon, tree) <= gap;
      members[before] = spare[after] = taxon;
      before += isBefore;
      after += !isBefore;
    }
    std::copy_n(spare.data(), after, members + before);
    cluster.middle = cluster.begin + before;
  }

  // Makes the members at the supplier's positions `from` to `to` the left child, and shrinks the span and the column
  // to the right one, without a pass over the cluster. A ladder would otherwise take quadratic time.
  void peel(int id, int from, int to, Scratch& scratch) {
    Cluster& cluster = hierarchy.clusters[id];
    std::vector<Taxon>& order = hierarchy.order;
    std::vector<Taxon>& slots = scratch.slots;
    if (scratch.spanned != id) {
      slots.resize(index.taxa);
      scratch.remains.assign(index.taxa, 0);
      for (int k = cluster.begin; k < cluster.end; k++) {
        slots[order[k]] = static_cast<Taxon>(k);
        scratch.remains[order[k]] = 1;
      }
    }
    cluster.middle = cluster.begin;
    for (int p = from; p <= to; p++) {
      const Taxon taxon = index.order(cluster.supplier)[p];
      if (!std::exchange(scratch.remains[taxon], 0)) continue;
      slots[order[cluster.middle]] = slots[taxon];
      std::swap(order[cluster.middle], order[slots[taxon]]);
      slots[taxon] = static_cast<Taxon>(cluster.middle++);
    }
    index.span(&order[cluster.begin], cluster.middle - cluster.begin, scratch.peeled);
    std::copy_n(columns[id], index.trees, columns[hierarchy.right(id)]);
    narrow(scratch, columns[hierarchy.right(id)]);
    scratch.spanned = hierarchy.right(id);
  }

  // Takes the peeled members out of the span and the column. Each step is a short loop, so that its misses overlap.
  void narrow(Scratch& scratch, double* column) const {
    constexpr int kAhead = 8;
    if (scratch.shrunk.empty()) {
      scratch.shrunk.resize(index.stride + kAhead);
      scratch.heights.resize(index.stride);
      scratch.narrowed = Span(index.stride);
    }
    uint16_t *first = scratch.span.first.data(), *last = scratch.span.last.data();
    const uint16_t *peeledFirst = scratch.peeled.first.data(), *peeledLast = scratch.peeled.last.data();
    const uint8_t* remains = scratch.remains.data();
    int* shrunk = scratch.shrunk.data();
    int count = 0;
    for (int tree = 0; tree < index.trees; tree++) {
      shrunk[count] = tree;
      count += (peeledFirst[tree] == first[tree]) | (peeledLast[tree] == last[tree]);
    }
    for (int k = 0; k < count; k++) {
      const int tree = shrunk[k], coming = shrunk[k + kAhead];
      prefetch(index.order(coming) + first[coming]);
      prefetch(index.order(coming) + last[coming]);
      const Taxon* leaves = index.order(tree);
      int low = first[tree] + (peeledFirst[tree] == first[tree]), high = last[tree] - (peeledLast[tree] == last[tree]);
      while (!remains[leaves[low]]) low++;
      while (!remains[leaves[high]]) high--;
      scratch.narrowed.first[k] = first[tree] = static_cast<uint16_t>(low);
      scratch.narrowed.last[k] = last[tree] = static_cast<uint16_t>(high);
    }
    scratch.ids.assign(shrunk, shrunk + count);
    index.heights(scratch.ids.data(), count, scratch.narrowed.first.data(), scratch.narrowed.last.data(),
                  scratch.heights.data());
    for (int k = 0; k < count; k++) column[shrunk[k]] = scratch.heights[k];
  }

  // Splits everything below `top`, but only lists clusters of at most `deferUpTo` leaves.
  std::vector<int> descend(int top, int deferUpTo) {
    Scratch scratch(index.stride, hierarchy.clusters[top].end - hierarchy.clusters[top].begin);
    std::vector<int> deferred;
    std::vector<int> stack{top};
    for (int step = 0; !stack.empty(); step++) {
      if (step % 16 == 15) context.poll();
      const int id = stack.back();
      stack.pop_back();
      const Cluster& cluster = hierarchy.clusters[id];
      if (cluster.end - cluster.begin <= deferUpTo) {
        deferred.push_back(id);
        continue;
      }
      split(id, scratch);
      // The right child comes next, while a peeled span is still in the scratch.
      open(hierarchy.left(id), cluster.begin, cluster.middle, stack);
      open(hierarchy.right(id), cluster.middle, cluster.end, stack);
    }
    return deferred;
  }

  void open(int id, int begin, int end, std::vector<int>& stack) {
    if (id < 0) return;
    hierarchy.clusters[id].begin = begin;
    hierarchy.clusters[id].end = end;
    stack.push_back(id);
  }
};

}  // namespace

Hierarchy treeAt(const TreeIndex& index, const double* shift, const int* tieBreaks, Columns& columns, Context& context,
                 ColumnCache* cache) {
  Hierarchy hierarchy{std::vector<Taxon>(index.taxa), std::vector<Cluster>(index.taxa - 1)};
  std::iota(hierarchy.order.begin(), hierarchy.order.end(), Taxon{0});
  hierarchy.clusters[0].end = index.taxa;
  if (cache) cache->keep(columns);
  columns.ensure(hierarchy.clusters.size());
  Splitter splitter{index, shift, tieBreaks, columns, context, hierarchy, cache};
  const double work = 4.0 * index.trees * index.taxa;
  const int threads = context.threadsFor(work);
  const std::vector<int> subtrees = splitter.descend(0, threads > 1 ? index.taxa / (4 * threads) : 0);
  context.parallelFor(Stage::kTreeAt, static_cast<int>(subtrees.size()), work,
                      [&](int k) { splitter.descend(subtrees[k], 0); });
  if (cache) cache->remember(hierarchy);
  return hierarchy;
}

Envelope envelopeOf(const Hierarchy& hierarchy, const Columns& columns) {
  const size_t gaps = hierarchy.clusters.size();
  Envelope envelope{hierarchy.order, std::vector<int>(gaps), std::vector<double>(gaps)};
  for (size_t id = 0; id < gaps; id++) {
    const Cluster& cluster = hierarchy.clusters[id];
    envelope.suppliers[cluster.middle - 1] = cluster.supplier;
    envelope.heights[cluster.middle - 1] = columns[id][cluster.supplier];
  }
  return envelope;
}

}  // namespace tropical
