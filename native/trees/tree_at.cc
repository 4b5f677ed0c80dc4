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
  std::vector<Taxon> slots;  // each member's place in the hierarchy's order
  int spanned = -1;          // the cluster for which `span`, `slots` and the column are ready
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
    slots.resize(index.taxa);
    for (int k = cluster.begin; scratch.spanned != id && k < cluster.end; k++) slots[order[k]] = static_cast<Taxon>(k);
    cluster.middle = cluster.begin;
    const auto remains = [&](Taxon taxon) {
      return slots[taxon] >= cluster.middle && slots[taxon] < cluster.end && order[slots[taxon]] == taxon;
    };
    for (int p = from; p <= to; p++) {
      const Taxon taxon = index.order(cluster.supplier)[p];
      if (!remains(taxon)) continue;
      slots[order[cluster.middle]] = slots[taxon];
      std::swap(order[cluster.middle], order[slots[taxon]]);
      slots[taxon] = static_cast<Taxon>(cluster.middle++);
    }
    Span& span = scratch.span;
    Span& peeled = scratch.peeled;
    index.span(&order[cluster.begin], cluster.middle - cluster.begin, peeled);
    double* column = columns[hierarchy.right(id)];
    std::copy_n(columns[id], index.trees, column);
    for (int tree = 0; tree < index.trees; tree++) {
      if (peeled.first[tree] != span.first[tree] && peeled.last[tree] != span.last[tree]) continue;
      while (!remains(index.order(tree)[span.first[tree]])) span.first[tree]++;
      while (!remains(index.order(tree)[span.last[tree]])) span.last[tree]--;
      column[tree] = index.height(tree, span.first[tree], span.last[tree]);
    }
    scratch.spanned = hierarchy.right(id);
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
