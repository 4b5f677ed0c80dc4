// Numbers the clades of a set of trees. lib/engines/engine.ts defines the fields, and lib/clades/listing.ts gives the
// same numbers.
#pragma once

#include <array>

#include "runtime/context.h"

namespace tropical {

constexpr int kKeyLanes = 4;

// It has either heights or levels. Only countFrequent needs the weights.
struct CladeProblem {
  TreeProblem forest;
  const uint16_t* levels;
  const int* keys;
};

// The first clades are the single taxa.
struct Clades {
  explicit Clades(const CladeProblem& problem)
      : keys(problem.keys, problem.keys + kKeyLanes * problem.forest.taxa),
        homes(problem.forest.taxa, 0),
        sizes(problem.forest.taxa, 1) {}

  // Gives its number.
  int add(const int* key, size_t home, int size) {
    keys.insert(keys.end(), key, key + kKeyLanes);
    homes.push_back(static_cast<int>(home));
    sizes.push_back(static_cast<uint16_t>(size));
    return static_cast<int>(sizes.size() - 1);
  }

  std::vector<int> keys, homes;
  std::vector<uint16_t> sizes;
};

struct CladeList : Clades {
  using Clades::Clades;
  std::vector<int> offsets{0};
};

// It fills the start of `cladeOf` and `begins`, which have a place for each gap of each tree.
CladeList listClades(const CladeProblem& problem, int* cladeOf, uint16_t* begins, Context& context);

}  // namespace tropical
