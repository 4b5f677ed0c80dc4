// Steers the rounds on fresh blocks. Usually the bound settles within three. On ladders in unrelated
// orders it falls by small equal steps instead, and Nesterov's momentum then saves most of them.
// This only chooses where to look next: no result depends on it.
#pragma once

#include <algorithm>
#include <cmath>

#include "runtime/problem.h"

namespace tropical {

class Descent {
 public:
  // Takes a round's optimal flow and shift, and gives the next round's shift.
  std::vector<double> next(const Plan& plan, const std::vector<double>& shift) {
    double bound = 0;
    for (const Arc& arc : plan) bound += arc.amount * arc.profit;
    const bool overshot = streak_ > 1 && bound >= bounds_.back();
    bounds_.push_back(overshot ? bounds_.back() : bound);
    if (overshot) {
      streak_ = 0;
      return best_;
    }
    std::vector<double> ahead = shift;
    for (size_t i = 0; streak_ > 0 && i < shift.size(); i++) {
      ahead[i] += std::round(streak_ / (streak_ + 3.0) * (shift[i] - best_[i] - (shift[0] - best_[0])));
    }
    if (bounds_.size() >= kPlainRounds) streak_++;
    best_ = shift;
    return ahead;
  }

  // Whether the last third of the rounds brought too small a part of the whole fall to go on.
  bool hasSettled() const {
    const size_t rounds = bounds_.size();
    if (rounds < kPlainRounds) return false;
    const double recent = bounds_[rounds - 1 - rounds / 3] - bounds_.back();
    return rounds >= kMostRounds || recent <= kSettled * (bounds_[0] - bounds_.back());
  }

  static constexpr size_t kPlainRounds = 3;

 private:
  static constexpr size_t kMostRounds = 5000;
  static constexpr double kSettled = 0.02;
  std::vector<double> bounds_, best_;
  int streak_ = 0;
};

}  // namespace tropical
