#include "trees/spreads.h"

#include <algorithm>
#include <cmath>

namespace tropical {
namespace {

constexpr int kNodesAtOnce = 32;
constexpr int kTreesAhead = 4;
constexpr double kHpdMass = 0.95;

// Deals values into buckets, and leaves little for an insertion sort. Uneven values go to std::sort in the end.
class Sorter {
 public:
  explicit Sorter(int size) : spare_(size), buckets_(size), ends_(kMostDepth * (size + size_t{1})) {}

  void sort(double* values, int count) {
    if (count > kFew) deal(values, count, 0);
    for (int k = 1; k < count; k++) {
      const double value = values[k];
      int at = k;
      for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
      values[at] = value;
    }
  }

 private:
  static constexpr int kFew = 24, kMostDepth = 3;

  void deal(double* values, int count, int depth) {
    double least = values[0], most = least;
    for (int k = 0; k < count; k++) least = std::min(least, values[k]), most = std::max(most, values[k]);
    if (least == most) return;
    const double scale = (count - 1) / (most - least);
    if (depth == kMostDepth || !(scale > 0 && scale < kInfinity)) return std::sort(values, values + count);
    int* ends = &ends_[depth * (spare_.size() + 1)];
    std::fill_n(ends, count + 1, 0);
    for (int k = 0; k < count; k++)
      ends[1 + (buckets_[k] = static_cast<int>(((spare_[k] = values[k]) - least) * scale))]++;
    int largest = 0;
    for (int bucket = 1; bucket <= count; bucket++)
      largest = std::max(largest, ends[bucket]), ends[bucket] += ends[bucket - 1];
    for (int k = 0; k < count; k++) values[ends[buckets_[k]]++] = spare_[k];
    for (int bucket = 0, begin = 0; largest > kFew && bucket < count; begin = ends[bucket++]) {
      if (ends[bucket] - begin > kFew) deal(values + begin, ends[bucket] - begin, depth + 1);
    }
  }

  std::vector<double> spare_;
  std::vector<int> buckets_, ends_;
};

// A product that is rounded by itself, as in JavaScript, and never fused with a sum.
double product(double a, double b) {
  const volatile double rounded = a * b;
  return rounded;
}

void summarise(const double* sorted, int count, double copies, double* out) {
  double sum = 0;
  for (int k = 0; k < count; k++) sum += product(sorted[k] - sorted[0], 1.0 / count);
  out[kMean] = sorted[0] + sum;
  if (!std::isfinite(sum)) {
    out[kMean] = 0;
    for (int k = 0; k < count; k++) out[kMean] += product(sorted[k], 1.0 / count);
  }
  const int held = std::clamp(static_cast<int>(std::ceil(std::round(kHpdMass * count * copies) / copies)), 1, count);
  int low = 0, high = count - 1;
  double width = kInfinity;
  for (int from = 0; from + held <= count; from++) {
    if (sorted[from + held - 1] - sorted[from] >= width) continue;
    width = sorted[high = from + held - 1] - sorted[low = from];
  }
  out[kCount] = count;
  out[kMedian] = count % 2 ? sorted[count / 2] : product(sorted[count / 2 - 1], 0.5) + product(sorted[count / 2], 0.5);
  out[kHpdLow] = sorted[low];
  out[kHpdHigh] = sorted[high];
  out[kLeast] = sorted[0];
  out[kMost] = sorted[count - 1];
}

// Calls take(node, value) for these nodes in every tree.
template <typename Take>
void gather(const SpreadProblem& problem, int from, int to, Take take) {
  static constexpr double kZero = 0;
  const Field fields[2] = {problem.gaps, problem.leaves.values ? problem.leaves : Field{&kZero, 0, 0}};
  const auto valueAt = [&](size_t tree, int place) {
    const Field& field = fields[place & 1];
    return field.values + tree * field.width + std::max(place - 1, 0) / 2 * field.step;
  };
  const auto placesOf = [&](size_t tree) {
    return problem.places + std::min<size_t>(tree, problem.trees - 1) * problem.nodes;
  };
  for (size_t tree = 0; tree < static_cast<size_t>(problem.trees); tree++) {
    const size_t ahead = std::min<size_t>(tree + kTreesAhead, problem.trees - 1);
    const Place *places = placesOf(tree), *coming = placesOf(ahead);
    prefetch(placesOf(ahead + kTreesAhead) + from);
    prefetch(placesOf(ahead + kTreesAhead) + to - 1);
    const double lift = problem.lifts ? problem.lifts[tree] : 0;
    for (int id = from; id < to; id++) {
      prefetch(valueAt(ahead, coming[id]));
      const double value = *valueAt(tree, places[id]);
      take(id, value + lift, (places[id] != 0) & (value == value));
    }
  }
}

}  // namespace

void spreads(const SpreadProblem& problem, double* out, Context& context) {
  const int blocks = (problem.nodes + kNodesAtOnce - 1) / kNodesAtOnce;
  const double work = 15.0 * problem.trees * problem.nodes;
  const int shares = std::min(blocks, context.threadsFor(work));
  // The rows do not start on the same lines of the cache.
  const size_t stride = problem.categories ? 0 : problem.trees / 16 * 16 + 24;
  const Reservation reservation(context, 8.0 * (kNodesAtOnce + 3) * stride * shares);
  context.parallelFor(Stage::kSpreads, shares, work, [&](int share) {
    std::vector<double> rows(kNodesAtOnce * stride);
    Sorter sorter(static_cast<int>(stride));
    for (int block = share; block < blocks; block += shares) {
      context.poll();
      const int from = block * kNodesAtOnce, to = std::min(problem.nodes, from + kNodesAtOnce);
      if (problem.categories) {
        gather(problem, from, to, [&](size_t id, double value, bool counts) {
          if (counts && value >= 0 && value < problem.categories)
            out[id * problem.categories + static_cast<int>(value)]++;
        });
        continue;
      }
      int counts[kNodesAtOnce] = {};
      gather(problem, from, to, [&](int id, double value, bool isThere) {
        rows[(id - from) * stride + counts[id - from]] = value;
        counts[id - from] += isThere;
      });
      for (int k = 0; k < to - from; k++) {
        sorter.sort(&rows[k * stride], counts[k]);
        if (counts[k] > 0)
          summarise(&rows[k * stride], counts[k], problem.copies, out + static_cast<size_t>(from + k) * kSpreadFields);
      }
    }
  });
}

}  // namespace tropical
