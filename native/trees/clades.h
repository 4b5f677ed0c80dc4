// Numbers the clades of a set of trees. lib/engines/engine.ts defines the fields, and lib/clades/listing.ts gives the
// same numbers.
#pragma once

#include <array>

#include "runtime/context.h"

namespace tropical {

constexpr int kKeyLanes = 4;

// It has either heights or levels. `weights` may be null.
struct CladeProblem {
  TreeProblem forest;
  const uint16_t* levels;
  const int* keys;
};

struct CladeList {
  std::vector<int> keys, homes, offsets;
  std::vector<uint16_t> sizes;
};

// It fills the start of `cladeOf` and `begins`, which have a place for each gap of each tree.
CladeList listClades(const CladeProblem& problem, int* cladeOf, uint16_t* begins, Context& context);

}  // namespace tropical
