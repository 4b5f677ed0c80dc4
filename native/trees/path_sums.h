// For the guide tree: each pair's path length, summed over the trees that have both of its taxa.
//
// A tree's leaves are visited in order. A row by taxon holds where each earlier leaf meets the present one, so the
// next leaf takes one vector minimum, and no scattered access.
#pragma once

#include "runtime/context.h"

namespace tropical {

// lib/trees/path-sums.ts defines the fields. Depths and weights are whole and below 2^22, so floats hold them.
struct PathProblem {
  int trees, taxa;
  const int* offsets;
  const Taxon* order;
  const float *gaps, *leaves, *weights;
};

// The sum for taxa a and b is out[a * taxa + b] + out[b * taxa + a].
void pathSums(const PathProblem& problem, double* out, Context& context);

}  // namespace tropical
