// The spanning tree of the network simplex. Nodes are the sources, then the sinks, then a root.
//
// Each component of the flow hangs from the root by an artificial arc out of one of its sources.
// No arc leaves the root, so these never carry flow and their profits are free: they keep the
// potentials of a warm start. Arcs without flow point towards the root (Cunningham's strongly
// feasible trees), which rules out cycling without scaling the amounts.
//
// Only inner nodes store a potential; a leaf reads its parent's. Finding the potentials therefore
// costs no more than the smaller side of the problem, whichever that is.
#pragma once

#include "runtime/problem.h"

namespace tropical {

class Basis {
 public:
  // `plan` must be a forest of positive amounts that touches every source and sink.
  void reset(int sources, int sinks, const Plan& plan, const double* shift);

  int nodes() const { return root_; }
  // A source whose arc to the sink is in the tree.
  int supplier(int sink) const { return parent_[sources_ + sink]; }
  double potential(int node) const { return profit_[node] - potential_[parent_[node]]; }
  double gain(int source, int sink, double profit) const {
    return profit - potential(source) - potential(sources_ + sink);
  }

  enum class Outcome { kNoGain, kDegenerate, kMoved };
  // Brings in an arc if it gains in the tree as it now is. The potentials are out of date until `settle`.
  Outcome pivot(int source, int sink, double profit);
  // Gives the number of inner nodes.
  int settle();

  Plan plan() const;
  // The source potentials that this tree would have if every profit were rounded up.
  std::vector<double> wholeShift() const;

 private:
  int joinOf(int a, int b);
  void link(int node);
  void unlink(int node);

  void rehang(int entering, int leaving, int newParent, double profit, double amount);

  int sources_ = 0;
  int root_ = 0;
  // Profit and amount belong to the arc between a node and its parent.
  std::vector<int> parent_, children_;
  // The search for a join that last passed each node.
  std::vector<uint32_t> marks_;
  uint32_t mark_ = 0;
  std::vector<double> profit_, amount_, potential_;
  // The inner children of each node, doubly linked.
  std::vector<int> firstInner_, next_, previous_;
  std::vector<int> queue_;  // scratch
};

}  // namespace tropical
