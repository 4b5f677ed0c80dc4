// Step 2: the pointwise maximum of the shifted trees, resolved into a binary hierarchy.
#pragma once

#include "simplex/columns.h"
#include "trees/tree_index.h"

namespace tropical {

// The leaves order[begin, end), split at `middle`. Clusters are numbered in preorder.
struct Cluster {
  int begin;
  int middle;
  int end;
  int supplier;  // a tree that attains the height
  double height;
  double profit;  // the supplier's own height, without its shift

  double pairs() const { return static_cast<double>(middle - begin) * (end - middle); }
};

struct Hierarchy {
  std::vector<Taxon> order;
  std::vector<Cluster> clusters;

  // A child's number, or -1 for a leaf.
  int left(int id) const { return clusters[id].middle - clusters[id].begin > 1 ? id + 1 : -1; }
  int right(int id) const {
    const Cluster& cluster = clusters[id];
    return cluster.end - cluster.middle > 1 ? id + cluster.middle - cluster.begin : -1;
  }
};

class ColumnCache;

// Of trees that tie for a cluster, one with the least of `tieBreaks` supplies it, as if a tiny multiple of them were
// added to the shift. They may be null. A cache is only read.
Hierarchy treeAt(const TreeIndex& index, const double* shift, const int* tieBreaks, Context& context,
                 const ColumnCache* cache = nullptr);
// The same, and it leaves each cluster's height in every tree in the cache's columns.
Hierarchy treeWithColumns(const TreeIndex& index, const double* shift, const int* tieBreaks, Context& context,
                          ColumnCache& cache);

Envelope envelopeOf(const Hierarchy& hierarchy);

}  // namespace tropical
