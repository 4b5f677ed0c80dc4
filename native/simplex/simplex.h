// The network simplex for a transportation problem whose profits are kept by column.
//
// Pivots search a short list of candidate arcs. A sweep over all columns adds the best arc of each
// source and of each sink to the list, or proves that no arc gains.
//
// Small sinks wait until the large ones are settled. They have little say in the potentials, and would only chase them
// from source to source: on an outbreak of 15,000 taxa that takes a hundred times the pivots.
#pragma once

#include "runtime/context.h"
#include "simplex/pivoter.h"

namespace tropical {

class Simplex : public Pivoter {
 public:
  Simplex(int sources, Context& context) : Pivoter(context), sources_(sources), shift_(sources) {}

  // Starts a new problem from a greedy flow. `guess` estimates the optimal source potentials.
  void start(const double* const* columns, const std::vector<double>& supply, const std::vector<double>& demand,
             const std::vector<double>& guess);
  // Goes on after profits changed or sinks were added. `plan` is a feasible forest. No profit may stand more than 1/2
  // above any value that it has had since the start.
  void resume(const double* const* columns, int sinks, Plan plan, const std::vector<double>& shift);

  // Sweeps and pivots until the basis is optimal.
  void solve();

  const std::vector<double>& shift();

 private:
  // No source but the supplier offers a sink more than the ceiling. A sweep passes over a sink that pays as much.
  struct Rivals {
    int supplier = -1;
    double ceiling = 0;
  };

  bool sweep(const std::vector<int>& sinks, bool seeding);
  double bestOffer(int sink);

  const int sources_;
  const double* const* columns_ = nullptr;
  std::vector<int> sinks_, large_;
  std::vector<double> shift_, swept_;  // the latter as it was at the last sweep
  std::vector<Rivals> rivals_;
};

}  // namespace tropical
