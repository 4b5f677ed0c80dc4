// The spanning tree of the network simplex. Nodes are the sources, then the sinks, then a root.
//
// Each component of the flow hangs from the root by an artificial arc out of one of its sources.
// No arc leaves the root, so these never carry flow and their profits are free: they keep the
// potentials of a warm start. Arcs without flow point towards the root (Cunningham's strongly
// feasible trees), which rules out cycling without scaling the amounts.
//
// Only inner nodes store a potential and a depth; a leaf reads its parent's. A pivot therefore
// costs no more than the smaller side of the problem, whichever that is.
#pragma once

#include "runtime/problem.h"

namespace tropical {

class Basis {
 public:
  // `plan` must be a forest of positive amounts that touches every source and sink.
  void reset(int sources, int sinks, const Plan& plan, const double* shift);

  double potential(int node) const { return profit_[node] - potential_[parent_[node]]; }
  double gain(int source, int sink, double profit) const {
    return profit - potential(source) - potential(sources_ + sink);
  }

  // Brings in an arc of positive gain. Tells whether any flow moved.
  bool pivot(int source, int sink, double profit);

  Plan plan() const;
  // The source potentials that this tree would have if every profit were rounded up.
  std::vector<double> wholeShift() const;

 private:
  int depthOf(int node) const { return depth_[parent_[node]] + 1; }
  void link(int node);
  void unlink(int node);
  void settle(int node);
  void settleBelow(int top);
  void rehang(int entering, int leaving, int newParent, double profit, double amount);

  int sources_ = 0;
  int root_ = 0;
  // Profit and amount belong to the arc between a node and its parent.
  std::vector<int> parent_, depth_, children_;
  std::vector<double> profit_, amount_, potential_;
  // The inner children of each node, doubly linked.
  std::vector<int> firstInner_, next_, previous_;
  std::vector<int> queue_;  // scratch
};

}  // namespace tropical
