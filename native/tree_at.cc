#include "tree_at.h"

#include <numeric>

namespace tropical {
namespace {

struct Splitter {
  const TreeIndex& index;
  const double* shift;
  const int* remainders;
  Columns& columns;
  Context& context;
  Hierarchy& hierarchy;

  int supplierOf(int id, const double* column, double height) const {
    const Kernels& kernels = context.kernels;
    const int trees = index.trees;
    // Clusters start their search at different trees, which spreads ties over the suppliers.
    const int start = remainders ? 0 : static_cast<int>(id * 2654435761u % trees);
    int best = kernels.findValue(column, shift, start, trees, height);
    if (best == trees) best = kernels.findValue(column, shift, 0, trees, height);
    if (!remainders) return best;
    for (int i = best + 1; i < trees; i++) {
      if (column[i] - shift[i] == height && remainders[i] < remainders[best]) best = i;
    }
    return best;
  }

  void split(int id, Span& span, std::vector<Taxon>& spare) {
    Cluster& cluster = hierarchy.clusters[id];
    Taxon* members = &hierarchy.order[cluster.begin];
    const int count = cluster.end - cluster.begin;
    index.span(members, count, span);
    index.heights(span, columns[id]);
    cluster.height = context.kernels.bestValue(columns[id], shift, index.trees);
    const int tree = cluster.supplier = supplierOf(id, columns[id], cluster.height);
    const int gap = index.highestGap(tree, span.first[tree], span.last[tree]);
    int before = 0;
    int after = 0;
    for (int k = 0; k < count; k++) {
      const Taxon taxon = members[k];
      const bool isBefore = index.position(taxon, tree) <= gap;
      members[before] = spare[after] = taxon;
      before += isBefore;
      after += !isBefore;
    }
    std::copy_n(spare.data(), after, members + before);
    cluster.middle = cluster.begin + before;
  }

  // Splits everything below `top`, but only lists clusters of at most `deferUpTo` leaves.
  std::vector<int> descend(int top, int deferUpTo) {
    Span span(index.stride);
    std::vector<Taxon> spare(hierarchy.clusters[top].end - hierarchy.clusters[top].begin);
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
      split(id, span, spare);
      open(hierarchy.right(id), cluster.middle, cluster.end, stack);
      open(hierarchy.left(id), cluster.begin, cluster.middle, stack);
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

Hierarchy treeAt(const TreeIndex& index, const double* shift, const int* remainders, Columns& columns,
                 Context& context) {
  Hierarchy hierarchy{std::vector<Taxon>(index.taxa), std::vector<Cluster>(index.taxa - 1)};
  std::iota(hierarchy.order.begin(), hierarchy.order.end(), Taxon{0});
  hierarchy.clusters[0].end = index.taxa;
  columns.ensure(hierarchy.clusters.size());
  Splitter splitter{index, shift, remainders, columns, context, hierarchy};
  const double work = 4.0 * index.trees * index.taxa;
  const int threads = context.threadsFor(work);
  const std::vector<int> subtrees = splitter.descend(0, threads > 1 ? index.taxa / (4 * threads) : 0);
  context.parallelFor(static_cast<int>(subtrees.size()), work, [&](int k) { splitter.descend(subtrees[k], 0); });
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
