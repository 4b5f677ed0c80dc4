// Pivots on a short list of candidate arcs. A solver that derives from this fills the list.
#pragma once

#include "runtime/context.h"
#include "simplex/basis.h"

namespace tropical {

class Pivoter {
 public:
  const Basis& basis() const { return basis_; }
  // Whether any flow moved since the basis was last set.
  bool moved() const { return moved_; }

 protected:
  struct Candidate {
    int source;
    int sink;
    double profit;
  };

  explicit Pivoter(Context& context) : context_(context) {}

  // Until no candidate gains.
  void pivotOnCandidates();
  void pruneCandidates();

  Context& context_;
  bool moved_ = false;
  Basis basis_;
  std::vector<Candidate> candidates_;
};

}  // namespace tropical
