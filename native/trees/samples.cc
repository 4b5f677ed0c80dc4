#include "trees/samples.h"

#include <cstring>
#include <memory>

#include "runtime/validate.h"
#include "trees/median.h"
#include "trees/shared_columns.h"

namespace tropical {
namespace {
// Shared columns pay once a tree is in this many samples.
constexpr double kLeastUses = 3;
}  // namespace

std::vector<Solution> solveSamples(const TreeProblem& forest, int samples, const double* weights, const double* starts,
                                   Context& context) {
  const TreeIndex whole(forest, context);
  std::vector<Solution> solutions(samples);
  const auto solve = [&](int sample, int shares, SharedColumns* shared) {
    std::vector<int> members;
    std::vector<double> own, start;
    for (size_t tree = 0, at = static_cast<size_t>(sample) * forest.trees; tree < static_cast<size_t>(forest.trees);
         tree++, at++) {
      if (weights[at] == 0) continue;
      members.push_back(static_cast<int>(tree));
      own.push_back(weights[at]);
      start.push_back(starts[at]);
    }
    require(!members.empty(), "a sample is empty");
    validate(TreeProblem{static_cast<int>(own.size()), forest.taxa, nullptr, nullptr, own.data()});
    Context share(context, shares);
    solutions[sample] = solveTrees(TreeIndex(whole, std::move(members), share, shared), own, std::move(start), share);
  };
  const double work = 50.0 * samples * forest.trees * forest.taxa;
  const int shares = std::min(samples, context.threadsFor(work));
  const size_t cells = static_cast<size_t>(samples) * forest.trees;
  const bool sharesColumns = cells - std::count(weights, weights + cells, 0) >= kLeastUses * forest.trees;
  try {
    const auto shared = sharesColumns ? std::make_unique<SharedColumns>(whole, context) : nullptr;
    context.parallelFor(Stage::kSamples, samples, work, [&](int sample) { solve(sample, shares, shared.get()); });
  } catch (const Failure& failure) {
    if (std::strcmp(failure.code, "MEMORY_LIMIT") != 0 || (shares == 1 && !sharesColumns)) throw;
    // One at a time, each may have the whole budget.
    for (int sample = 0; sample < samples; sample++) {
      if (solutions[sample].plan.empty()) solve(sample, 1, nullptr);
    }
  }
  return solutions;
}

}  // namespace tropical
