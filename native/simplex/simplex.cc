#include "simplex/simplex.h"

#include <algorithm>
#include <cmath>

#include "simplex/greedy.h"

namespace tropical {

namespace {

constexpr size_t kBlock = 32;
constexpr int kInnerNodesPerPivot = 16;
constexpr size_t kCandidatesPerNode = 4;
}  // namespace

void Simplex::start(const double* const* columns, const std::vector<double>& supply, const std::vector<double>& demand,
                    const std::vector<double>& guess) {
  candidates_.clear();
  resume(columns, static_cast<int>(demand.size()), greedyPlan(columns, supply, demand, guess, context_), guess);
  shift_ = guess;
  sweep(true);
}

void Simplex::resume(const double* const* columns, int sinks, Plan plan, const std::vector<double>& shift) {
  columns_ = columns;
  sinks_ = sinks;
  moved_ = false;
  for (Arc& arc : plan) arc.profit = columns[arc.sink][arc.source];
  for (Candidate& arc : candidates_) arc.profit = columns[arc.sink][arc.source];
  basis_.reset(sources_, sinks, plan, shift.data());
}

const std::vector<double>& Simplex::shift() {
  for (int source = 0; source < sources_; source++) shift_[source] = basis_.potential(source);
  return shift_;
}

bool Simplex::solve(int sweeps) {
  for (; sweeps > 0; sweeps--) {
    pivotOnCandidates();
    pruneCandidates();
    shift();
    if (!sweep(false)) return true;
  }
  pivotOnCandidates();
  return false;
}

// When seeding, sinks are priced by shift_ rather than by the basis, and every best arc is listed.
bool Simplex::sweep(bool seeding) {
  context_.statistics.sweeps++;
  const Kernels& kernels = context_.kernels;
  const double work = 0.25 * sources_ * sinks_;
  const int shares = context_.threadsFor(work);
  const double floor = seeding ? -kInfinity : 0;
  std::vector<double> gains(static_cast<size_t>(shares) * sources_, floor);
  std::vector<int> choices(gains.size(), -1);
  std::vector<int> bestSource(sinks_, -1);
  const uint32_t salt = static_cast<uint32_t>(context_.statistics.sweeps) * 40503u;
  context_.parallelFor(Stage::kSweep, shares, work, [&](int share) {
    const size_t offset = static_cast<size_t>(share) * sources_;
    const int end = static_cast<int>(int64_t{sinks_} * (share + 1) / shares);
    for (int sink = static_cast<int>(int64_t{sinks_} * share / shares); sink < end; sink++) {
      if (sink % 256 == 255) context_.poll();
      const double* column = columns_[sink];
      const double best = kernels.bestValue(column, shift_.data(), sources_);
      const double price = seeding ? best : basis_.potential(sources_ + sink);
      if (best - price <= floor) continue;
      // Searching from scattered sources keeps tied sinks from all choosing the same one.
      const int from = static_cast<int>((sink + salt) * 2654435761u % sources_);
      const int source = kernels.findValue(column, shift_.data(), from, sources_, best);
      bestSource[sink] = source < sources_ ? source : kernels.findValue(column, shift_.data(), 0, from, best);
      kernels.offerSink(column, shift_.data(), sources_, price, sink, &gains[offset], &choices[offset]);
    }
  });

  const size_t known = candidates_.size();
  for (int sink = 0; sink < sinks_; sink++) {
    if (bestSource[sink] >= 0) candidates_.push_back({bestSource[sink], sink, columns_[sink][bestSource[sink]]});
  }
  for (int source = 0; source < sources_; source++) {
    size_t best = source;
    for (size_t other = best + sources_; other < gains.size(); other += sources_) {
      if (gains[other] > gains[best]) best = other;
    }
    const int sink = choices[best];
    if (sink >= 0 && bestSource[sink] != source) candidates_.push_back({source, sink, columns_[sink][source]});
  }
  return candidates_.size() > known;
}

// Finding the potentials costs as much as many pivots. So each look at them picks a batch: the best arcs of the next
// blocks of the list. Each is then checked on its own cycle, since the pivots before it may have taken its gain.
void Simplex::pivotOnCandidates() {
  const size_t count = candidates_.size();
  std::vector<std::pair<double, size_t>> batch;
  size_t wanted = 1;
  for (size_t at = 0, looks = 1;; looks++) {
    batch.clear();
    for (size_t seen = 0; seen < count && batch.size() < wanted;) {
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
void Simplex::pruneCandidates() {
  if (candidates_.size() <= kCandidatesPerNode * (static_cast<size_t>(sources_) + sinks_)) return;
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
