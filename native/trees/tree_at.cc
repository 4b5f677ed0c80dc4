#include "trees/tree_at.h"

#include <numeric>

#include "trees/column_cache.h"

namespace tropical {
namespace {

// A cluster is peeled if it has this many members, and so many times more than one side can have.
constexpr int kLeastPeeled = 64;
constexpr int kLopsided = 16;

struct Scratch {
  Scratch(size_t stride, int members) : span(stride), peeled(stride), spare(members), column(stride) {}
  Span span, peeled;
  std::vector<Taxon> spare;
  std::vector<double> column;  // where none is kept
  // For peeling. By taxon: its place in the hierarchy's order, and whether it is still in the cluster.
  std::vector<Taxon> slots;
  std::vector<uint8_t> remains;
  // By tree: whether its span and height still count members that are gone.
  std::vector<uint16_t> stale;
  // The trees that are being brought up to date, with their new spans and heights.
  std::vector<int> shrunk, ids;
  Span narrowed{0};
  std::vector<double> heights;
  double drop = 0;   // about how far a peeled cluster lies below its parent
  int spanned = -1;  // the cluster for which `span`, `slots` and the column are ready
};

struct Splitter {
  const TreeIndex& index;
  const double* shift;
  const int* tieBreaks;
  Context& context;
  const ColumnCache* known;
  ColumnCache* keeper;  // null if no columns are wanted
  Hierarchy hierarchy{};
  std::vector<int> taken{};  // each cluster's column in the keeper

  double* ownColumn(int id, Scratch& scratch) const { return keeper ? (*keeper)[taken[id]] : scratch.column.data(); }
  double* newColumn(int id, Scratch& scratch) {
    // A peeled cluster that was left to another thread has one already.
    if (keeper && taken[id] < 0) taken[id] = keeper->take();
    return ownColumn(id, scratch);
  }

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
    const int count = cluster.end - cluster.begin;
    const Taxon* members = &hierarchy.order[cluster.begin];
    const bool isPeeled = scratch.spanned == id;
    const int old = known && !isPeeled ? known->find(members, count) : -1;
    if (old >= 0 && keeper) taken[id] = old;
    const bool isKnown = old >= 0 || (!isPeeled && index.sharedHeights(members, count, newColumn(id, scratch)));
    if (!isKnown && !isPeeled) {
      index.span(members, count, scratch.span);
      index.heights(scratch.span, ownColumn(id, scratch));
    }
    const double* column = old >= 0 ? (*known)[old] : ownColumn(id, scratch);
    cluster.height = context.kernels.bestValue(column, shift, index.trees);
    const int tree = cluster.supplier = supplierOf(id, column, cluster.height);
    cluster.profit = column[tree];
    int first = isKnown ? index.taxa : scratch.span.first[tree], last = isKnown ? 0 : scratch.span.last[tree];
    for (int k = 0; isKnown && k < count; k++) {
      first = std::min(first, index.position(members[k], tree));
      last = std::max(last, index.position(members[k], tree));
    }
    const int gap = index.highestGap(tree, first, last);
    if (count < kLeastPeeled || kLopsided * std::min(gap + 1 - first, last - gap) > count)
      return partition(cluster, gap, scratch.spare);
    if (isKnown) index.span(members, count, scratch.span);
    if (gap - first < last - gap) {
      peel(id, first, gap, column, scratch);
    } else {
      peel(id, gap + 1, last, column, scratch);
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
  void peel(int id, int from, int to, const double* column, Scratch& scratch) {
    Cluster& cluster = hierarchy.clusters[id];
    std::vector<Taxon>& order = hierarchy.order;
    std::vector<Taxon>& slots = scratch.slots;
    if (scratch.spanned != id) {
      slots.resize(index.taxa);
      scratch.remains.assign(index.taxa, 0);
      scratch.stale.assign(index.trees, 0);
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
    const uint16_t *first = scratch.span.first.data(), *last = scratch.span.last.data();
    const uint16_t *peeledFirst = scratch.peeled.first.data(), *peeledLast = scratch.peeled.last.data();
    uint16_t* stale = scratch.stale.data();
    for (int i = 0, trees = index.trees; i < trees; i++)
      stale[i] |= (peeledFirst[i] == first[i]) | (peeledLast[i] == last[i]);
    double* below = newColumn(scratch.spanned = hierarchy.right(id), scratch);
    if (below != column) std::copy_n(column, index.trees, below);
    if (keeper) return narrow(scratch, below, -kInfinity);

    // A stale height is too high, so a tree that it leaves below the best one can wait.
    double best = cluster.height;
    for (double margin = 1.5 * scratch.drop, floor = kInfinity; best < floor;
         margin = 2 * margin + cluster.height - best) {
      narrow(scratch, below, floor = best - margin);
      best = context.kernels.bestValue(below, shift, index.trees);
    }
    scratch.drop += (cluster.height - best - scratch.drop) / 8;
  }

  // Brings the stale trees that reach `floor` up to date. Each step is a short loop, so that its misses overlap.
  void narrow(Scratch& scratch, double* column, double floor) const {
    constexpr int kAhead = 8;
    if (scratch.shrunk.empty()) {
      scratch.shrunk.resize(index.stride + kAhead);
      scratch.heights.resize(index.stride);
      scratch.narrowed = Span(index.stride);
    }
    uint16_t *first = scratch.span.first.data(), *last = scratch.span.last.data();
    uint16_t* stale = scratch.stale.data();
    const uint8_t* remains = scratch.remains.data();
    int* shrunk = scratch.shrunk.data();
    int count = 0;
    for (int tree = 0, trees = index.trees; tree < trees; tree++) {
      shrunk[count] = tree;
      count += stale[tree] & (column[tree] - shift[tree] >= floor);
    }
    for (int k = 0; k < count; k++) {
      const int tree = shrunk[k], coming = shrunk[k + kAhead];
      prefetch(index.order(coming) + first[coming]);
      prefetch(index.order(coming) + last[coming]);
      const Taxon* leaves = index.order(tree);
      stale[tree] = 0;
      int low = first[tree] + !remains[leaves[first[tree]]], high = last[tree] - !remains[leaves[last[tree]]];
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

  Hierarchy run() {
    hierarchy = {std::vector<Taxon>(index.taxa), std::vector<Cluster>(index.taxa - 1)};
    std::iota(hierarchy.order.begin(), hierarchy.order.end(), Taxon{0});
    hierarchy.clusters[0].end = index.taxa;
    taken.assign(hierarchy.clusters.size(), -1);
    if (keeper) keeper->open(taken.size());
    const double work = 4.0 * index.trees * index.taxa;
    const int threads = context.threadsFor(work);
    const std::vector<int> subtrees = descend(0, threads > 1 ? index.taxa / (4 * threads) : 0);
    context.parallelFor(Stage::kTreeAt, static_cast<int>(subtrees.size()), work,
                        [&](int k) { descend(subtrees[k], 0); });
    if (keeper) keeper->close(hierarchy, taken);
    return std::move(hierarchy);
  }
};

}  // namespace

Hierarchy treeAt(const TreeIndex& index, const double* shift, const int* tieBreaks, Context& context,
                 const ColumnCache* cache) {
  return Splitter{index, shift, tieBreaks, context, cache, nullptr}.run();
}

Hierarchy treeWithColumns(const TreeIndex& index, const double* shift, const int* tieBreaks, Context& context,
                          ColumnCache& cache) {
  return Splitter{index, shift, tieBreaks, context, &cache, &cache}.run();
}

Envelope envelopeOf(const Hierarchy& hierarchy) {
  const size_t gaps = hierarchy.clusters.size();
  Envelope envelope{hierarchy.order, std::vector<int>(gaps), std::vector<double>(gaps)};
  for (const Cluster& cluster : hierarchy.clusters) {
    envelope.suppliers[cluster.middle - 1] = cluster.supplier;
    envelope.heights[cluster.middle - 1] = cluster.profit;
  }
  return envelope;
}

}  // namespace tropical
