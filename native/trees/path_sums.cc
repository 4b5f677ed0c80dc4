#include "trees/path_sums.h"

#include <algorithm>

namespace tropical {

namespace {
// The columns of one band stay in the cache while all trees pass.
constexpr int kBand = 128;
}  // namespace

void pathSums(const PathProblem& problem, double* out, Context& context) {
  const int taxa = problem.taxa;
  const double work = 0.4 * problem.offsets[problem.trees] * taxa;
  context.parallelFor(Stage::kPathSums, (taxa + kBand - 1) / kBand, work, [&](int band) {
    const int from = band * kBand, width = std::min(kBand, taxa - from);
    float meeting[kBand] = {}, depths[kBand] = {}, weights[kBand];
    for (int tree = 0; tree < problem.trees; tree++) {
      if (tree % 16 == 0) context.poll();
      std::fill_n(weights, kBand, 0.0f);
      for (int p = problem.offsets[tree], seen = 0; p < problem.offsets[tree + 1]; p++) {
        const int taxon = problem.order[p];
        if (seen) {
          double* row = out + static_cast<size_t>(taxon) * taxa + from;
          context.kernels.addPaths(row, meeting, depths, weights, width, problem.gaps[p - 1], problem.leaves[p]);
        }
        if (taxon < from || taxon >= from + width) continue;
        seen++;
        depths[taxon - from] = problem.leaves[p];
        meeting[taxon - from] = std::numeric_limits<float>::max();
        weights[taxon - from] = problem.weights[tree];
      }
    }
  });
}

}  // namespace tropical
