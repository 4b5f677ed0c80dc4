// Successive hierarchies share most of their clusters, and filling a column costs a cache miss or
// two for each tree. This hands a cluster the column that the same taxa had in the last hierarchy.
#pragma once

#include "trees/tree_at.h"

namespace tropical {

class ColumnCache {
 public:
  explicit ColumnCache(Columns& columns) : columns_(columns) {}

  // The last hierarchy's column for these taxa, or -1. Threads may ask at once.
  int find(const Taxon* members, int count) const {
    if (clusters_.empty()) return -1;
    int begin = kMaxTaxa, end = 0;
    for (int k = 0; k < count; k++) {
      begin = std::min<int>(begin, places_[members[k]]);
      end = std::max<int>(end, places_[members[k]] + 1);
    }
    if (end - begin != count) return -1;
    for (const int old : {byBegin_[begin], byEnd_[end]}) {
      if (clusters_[old].begin == begin && clusters_[old].end == end) return old;
    }
    return -1;
  }
  double* operator[](int column) const { return columns_[column]; }

  // Before a hierarchy of this many clusters takes columns.
  void open(size_t clusters) {
    spare_ = static_cast<int>(clusters_.size());
    columns_.ensure(clusters_.size() + clusters);
  }
  // A column to fill. They go out in order, so that those which are not needed are never touched.
  int take() { return spare_++; }

  // Puts column taken[id] in the place of each cluster.
  void close(const Hierarchy& hierarchy, const std::vector<int>& taken) {
    columns_.bringForward(taken);
    clusters_ = hierarchy.clusters;
    places_.resize(hierarchy.order.size());
    for (size_t place = 0; place < places_.size(); place++) places_[hierarchy.order[place]] = static_cast<Taxon>(place);
    // Left children differ in their ends, and the other clusters in their beginnings.
    byBegin_.assign(places_.size(), 0);
    byEnd_.assign(places_.size() + 1, 0);
    for (int id = 0; id < static_cast<int>(clusters_.size()); id++) {
      byEnd_[clusters_[id].middle] = std::max(0, hierarchy.left(id));
      byBegin_[clusters_[id].middle] = std::max(0, hierarchy.right(id));
    }
  }

  // For columns that were overwritten.
  void forget(int id) { clusters_[id].end = 0; }
  void forgetAll() { clusters_.clear(); }

 private:
  Columns& columns_;
  std::atomic<int> spare_{0};
  std::vector<Cluster> clusters_;
  std::vector<Taxon> places_;
  std::vector<int> byBegin_, byEnd_;
};

}  // namespace tropical
