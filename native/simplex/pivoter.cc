#include "simplex/pivoter.h"

#include <algorithm>

namespace tropical {
namespace {

constexpr size_t kBlock = 32;
constexpr int kInnerNodesPerPivot = 16;
constexpr size_t kCandidatesPerNode = 4;
}  // namespace

// Finding the potentials costs as much as many pivots. So each look at them picks a batch: the best arcs of the next
// blocks of the list. Each is then checked on its own cycle, since the pivots before it may have taken its gain.
void Pivoter::pivotOnCandidates() {
  const size_t count = candidates_.size();
  std::vector<std::pair<double, size_t>> batch;
  size_t wanted = 1;
  for (size_t at = 0, looks = 1;; looks++) {
    batch.clear();
    for (size_t seen = 0; seen < count && (batch.empty() || seen < wanted * kBlock);) {
      const size_t end = std::min(count, at + kBlock);
      size_t best = 0;
      double bestGain = 0;
      for (size_t k = at; k < end; k++) {
        const Candidate& arc = candidates_[k];
        const double gain = basis_.gain(arc.source, arc.sink, arc.profit);
        best = gain > bestGain ? k : best;
        bestGain = std::max(bestGain, gain);
      }
      if (bestGain > 0) batch.emplace_back(-bestGain, best);
      seen += end - at;
      at = end == count ? 0 : end;
    }
    if (batch.empty()) return;
    std::sort(batch.begin(), batch.end());
    for (const auto& [loss, k] : batch) {
      const Basis::Outcome outcome = basis_.pivot(candidates_[k].source, candidates_[k].sink, candidates_[k].profit);
      moved_ |= outcome == Basis::Outcome::kMoved;
      context_.statistics.pivots += outcome != Basis::Outcome::kNoGain;
    }
    wanted = 1 + basis_.settle() / kInnerNodesPerPivot;
    if (looks % 16 == 0) context_.poll();
  }
}

// Keeps the half of a long list that is nearest to gaining.
void Pivoter::pruneCandidates() {
  if (candidates_.size() <= kCandidatesPerNode * static_cast<size_t>(basis_.nodes())) return;
  std::vector<double> gains;
  gains.reserve(candidates_.size());
  for (const Candidate& arc : candidates_) gains.push_back(basis_.gain(arc.source, arc.sink, arc.profit));
  std::vector<double> ranked = gains;
  const size_t half = ranked.size() / 2;
  std::nth_element(ranked.begin(), ranked.begin() + half, ranked.end());
  size_t kept = 0;
  for (size_t k = 0; k < gains.size(); k++) {
    if (gains[k] > ranked[half] || (gains[k] == ranked[half] && k % 2)) candidates_[kept++] = candidates_[k];
  }
  candidates_.resize(kept);
}

}  // namespace tropical
