// Successive hierarchies share most of their clusters, and filling a column costs a cache miss or
// two for each tree. This hands a cluster the column that the same taxa had in the last hierarchy.
#pragma once

#include "trees/tree_at.h"

namespace tropical {

class ColumnCache {
 public:
  ColumnCache(Context& context, int sources) : kept_(context, sources) {}

  // Notes that the columns now hold the heights of this hierarchy's clusters.
  void remember(const Hierarchy& hierarchy) {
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

  // For a column that was overwritten.
  void forget(int id) { clusters_[id].end = 0; }

  // Takes the columns into keeping, and leaves others to be filled.
  void keep(Columns& columns) {
    if (!clusters_.empty()) kept_.exchangeAll(columns);
  }

  // Puts the kept column of these taxa, if there is one, in place of column `id`. Threads may ask at once.
  bool restore(const Taxon* members, int count, Columns& columns, int id) {
    if (clusters_.empty()) return false;
    int begin = kMaxTaxa, end = 0;
    for (int k = 0; k < count; k++) {
      begin = std::min<int>(begin, places_[members[k]]);
      end = std::max<int>(end, places_[members[k]] + 1);
    }
    if (end - begin != count) return false;
    for (const int old : {byBegin_[begin], byEnd_[end]}) {
      if (clusters_[old].begin != begin || clusters_[old].end != end) continue;
      columns.exchange(id, kept_, old);
      return true;
    }
    return false;
  }

 private:
  Columns kept_;
  std::vector<Cluster> clusters_;
  std::vector<Taxon> places_;
  std::vector<int> byBegin_, byEnd_;
};

}  // namespace tropical
