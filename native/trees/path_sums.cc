#include "trees/path_sums.h"

#include <algorithm>

#include "runtime/buffer.h"

namespace tropical {

namespace {
// The columns of one band stay in the cache while all trees pass.
constexpr int kBand = 48;
}  // namespace

void pathSums(const PathProblem& problem, double* out, Context& context) {
  const int taxa = problem.taxa;
  const double work = 0.4 * problem.offsets[problem.trees] * taxa;
  const Reservation reservation(context, 8.0 * kBand * taxa * context.threadsFor(work));
  context.parallelFor(Stage::kPathSums, (taxa + kBand - 1) / kBand, work, [&](int band) {
    std::vector<double> sums(static_cast<size_t>(taxa) * kBand, 0);
    const int from = band * kBand, width = std::min(kBand, taxa - from);
    float meeting[kBand] = {}, depths[kBand] = {}, weights[kBand];
    for (int tree = 0; tree < problem.trees; tree++) {
      if (tree % 16 == 0) context.poll();
      std::fill_n(weights, kBand, 0.0f);
      for (int p = problem.offsets[tree], seen = 0; p < problem.offsets[tree + 1]; p++) {
        const int taxon = problem.order[p];
        if (seen) {
          context.kernels.addPaths(&sums[taxon * kBand], meeting, depths, weights, kBand, problem.gaps[p - 1],
                                   problem.leaves[p]);
        }
        if (taxon < from || taxon >= from + width) continue;
        seen++;
        depths[taxon - from] = problem.leaves[p];
        meeting[taxon - from] = std::numeric_limits<float>::max();
        weights[taxon - from] = problem.weights[tree];
      }
    }
    for (size_t taxon = 0; taxon < static_cast<size_t>(taxa); taxon++)
      std::copy_n(&sums[taxon * kBand], width, out + taxon * taxa + from);
  });
}

}  // namespace tropical
