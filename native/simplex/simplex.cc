#include "simplex/simplex.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "simplex/greedy.h"

namespace tropical {

namespace {
// A sink is large if it takes this share of a mean supply. Where most sinks are, all count as large.
constexpr double kLargeShare = 1.0 / 16;
constexpr double kMostLarge = 0.7;
}  // namespace

void Simplex::start(const double* const* columns, const std::vector<double>& supply, const std::vector<double>& demand,
                    const std::vector<double>& guess) {
  candidates_.clear();
  rivals_.clear();
  resume(columns, static_cast<int>(demand.size()), greedyPlan(columns, supply, demand, guess, context_), guess);
  swept_ = shift_ = guess;
  sweep(large_, true);
}

void Simplex::resume(const double* const* columns, int sinks, Plan plan, const std::vector<double>& shift) {
  columns_ = columns;
  moved_ = false;
  std::vector<double> demand(sinks, 0);
  for (Arc& arc : plan) {
    arc.profit = columns[arc.sink][arc.source];
    demand[arc.sink] += arc.amount;
  }
  const double least = kLargeShare * std::accumulate(demand.begin(), demand.end(), 0.0) / sources_;
  rivals_.resize(sinks);
  sinks_.resize(sinks);
  std::iota(sinks_.begin(), sinks_.end(), 0);
  large_.clear();
  std::copy_if(sinks_.begin(), sinks_.end(), std::back_inserter(large_),
               [&](int sink) { return demand[sink] >= least; });
  if (large_.size() > kMostLarge * sinks) {
    large_ = sinks_;
  } else {
    const auto isSmall = [&](const Candidate& arc) { return demand[arc.sink] < least; };
    candidates_.erase(std::remove_if(candidates_.begin(), candidates_.end(), isSmall), candidates_.end());
  }
  for (Candidate& arc : candidates_) arc.profit = columns[arc.sink][arc.source];
  basis_.reset(sources_, sinks, plan, shift.data());
}

const std::vector<double>& Simplex::shift() {
  for (int source = 0; source < sources_; source++) shift_[source] = basis_.potential(source);
  return shift_;
}

void Simplex::solve() {
  bool waiting = large_.size() < sinks_.size();
  do {
    pivotOnCandidates();
    pruneCandidates();
    shift();
    waiting = waiting && sweep(large_, false);
  } while (waiting || sweep(sinks_, false));
}

double Simplex::bestOffer(int sink) {
  const double *column = columns_[sink], *shift = shift_.data();
  const int own = basis_.supplier(sink), next = own + 1;
  const double rival = std::max(context_.kernels.bestValue(column, shift, own),
                                context_.kernels.bestValue(column + next, shift + next, sources_ - next));
  rivals_[sink] = {own, rival + 0.5};
  return std::max(rival, column[own] - shift[own]);
}

// When seeding, sinks are priced by shift_ rather than by the basis, and every best arc is listed.
bool Simplex::sweep(const std::vector<int>& given, bool seeding) {
  context_.statistics.sweeps++;
  const Kernels& kernels = context_.kernels;
  const double fall = kernels.bestValue(swept_.data(), shift_.data(), sources_);
  swept_ = shift_;
  for (Rivals& rivals : rivals_) rivals.ceiling += fall;
  std::vector<int> sinks;
  std::copy_if(given.begin(), given.end(), std::back_inserter(sinks), [&](int sink) {
    return rivals_[sink].supplier != basis_.supplier(sink) || rivals_[sink].ceiling > basis_.potential(sources_ + sink);
  });
  const int count = static_cast<int>(sinks.size());
  const double work = 0.25 * sources_ * count;
  const int shares = context_.threadsFor(work);
  const double floor = seeding ? -kInfinity : 0;
  std::vector<double> gains(static_cast<size_t>(shares) * sources_, floor);
  std::vector<int> choices(gains.size(), -1);
  std::vector<int> bestSource(sinks_.size(), -1);
  const uint32_t salt = static_cast<uint32_t>(context_.statistics.sweeps) * 40503u;
  context_.parallelFor(Stage::kSweep, shares, work, [&](int share) {
    const size_t offset = static_cast<size_t>(share) * sources_;
    const int end = static_cast<int>(int64_t{count} * (share + 1) / shares);
    for (int at = static_cast<int>(int64_t{count} * share / shares); at < end; at++) {
      if (at % 256 == 255) context_.poll();
      const int sink = sinks[at];
      const double* column = columns_[sink];
      const double best = bestOffer(sink);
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
  for (const int sink : sinks) {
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
