// The clades that half of the weight has, without a list of all clades.
#pragma once

#include "trees/clades.h"

namespace tropical {

// Some rarer clades are among them.
struct FrequentClades : Clades {
  using Clades::Clades;
  std::vector<double> held;  // the weight of the trees that have each
  int passes = 0;            // over all trees
};

FrequentClades countFrequent(const CladeProblem& problem, Context& context);

}  // namespace tropical
