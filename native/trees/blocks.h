// Steps 3 and 4: sinks that stand for all pairs A x B, split when their flow proves too optimistic.
//
// A block's profit in a tree is the height of the common ancestor of A and B together. The arc is
// exact if all the pairs have that height. While splitting, arcs not known to be exact lose half a
// grid unit, so that among equal flows the simplex takes the one that needs the fewest cuts. That
// is what keeps big polytomies from shattering.
#pragma once

#include "trees/tree_at.h"

namespace tropical {

class Blocks {
 public:
  // `columns` holds the hierarchy's cluster heights, and is kept up to date from here on.
  Blocks(const TreeIndex& index, const Hierarchy& hierarchy, double totalWeight, Columns& columns, Context& context);

  int count() const { return static_cast<int>(blocks_.size()); }
  std::vector<double> demands() const;
  bool wasCut(int sink) const { return blocks_[sink].cutBy >= 0; }
  // The recipe for these blocks. Renumbers the plan's sinks to match it.
  Partition partition(const Hierarchy& hierarchy, Plan& plan) const;

  // Cuts each block that has flow on an inexact arc, and hands that flow to the parts. Tells whether
  // there was one.
  bool split(Plan& plan);
  // Restores the true profits. Every arc is doubted from then on.
  void dropPenalty();

 private:
  struct Side {
    size_t begin;  // in members_
    int count;
  };
  struct Block {
    Side a, b;
    int peel;   // how many members the next cut must take off; doubles while cuts stay lopsided
    int cutBy;  // the tree that made it, or -1
  };
  struct Cut {
    int sink;
    int firstNew;  // the other parts are firstNew, firstNew + 1, ...
    int parts;
    int part(int k) const { return k == 0 ? sink : firstNew + k - 1; }
  };

  double demand(int sink) const { return totalWeight_ * blocks_[sink].a.count * blocks_[sink].b.count; }
  bool isExact(const Block& block, int tree);
  Cut cut(int sink, int tree);
  std::pair<Side, Side> divide(Side side, int tree, int first, int last);
  void fillColumns(const std::vector<int>& sinks);
  void handOver(const Cut& cut, const Arc* arcs, const Arc* end, Plan& plan) const;

  const TreeIndex& index_;
  const double totalWeight_;
  Columns& columns_;
  Context& context_;
  Reservation reservation_;
  bool penalised_ = true;
  std::vector<Taxon> members_;
  std::vector<Block> blocks_;
  std::vector<int> cuts_;    // as in Partition, but by block
  std::vector<int> places_;  // scratch: a block's positions in one tree, times 2, plus 1 on side B
};

}  // namespace tropical
