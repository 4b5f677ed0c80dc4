#include "simplex/simplex.h"

#include <algorithm>
#include <cmath>

#include "simplex/greedy.h"

namespace tropical {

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
      kernels.offerSink(column, 1, shift_.data(), sources_, price, sink, &gains[offset], &choices[offset]);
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

}  // namespace tropical
