#include "trees/survey.h"

#include <algorithm>
#include <array>

namespace tropical {
namespace {

// The highest gap of a range in one tree at a time. A key is a gap with its level in the upper half.
class TopGaps {
 public:
  static constexpr uint32_t kNone = 0xffffffff;

  explicit TopGaps(int gaps)
      : gaps_(gaps), runs_(gaps / kRun), keys_(gaps), least_((floorLog2(runs_ | 1) + 1) * runs_) {}

  void load(const uint16_t* levels) {
    for (int g = 0; g < gaps_; g++) keys_[g] = uint32_t{levels[g]} << 16 | g;
    for (int run = 0; run < runs_; run++) least_[run] = scan(run * kRun, (run + 1) * kRun);
    for (int half = 1, row = runs_; 2 * half <= runs_; half *= 2, row += runs_) {
      for (int at = row; at <= row + runs_ - 2 * half; at++)
        least_[at] = std::min(least_[at - runs_], least_[at - runs_ + half]);
    }
  }

  // The least key between two places, if first < last.
  uint32_t between(int first, int last) const {
    if (last - first <= 1) return last > first ? keys_[first] : kNone;
    if (last - first < 2 * kRun) return scan(first, last);
    const int low = (first + kRun - 1) / kRun, high = last / kRun, level = floorLog2(high - low);
    const uint32_t* row = &least_[level * runs_];
    return std::min({scan(first, first + kRun), scan(last - kRun, last), row[low], row[high - (1 << level)]});
  }

 private:
  static constexpr int kRun = 4;

  uint32_t scan(int from, int to) const {
    uint32_t key = kNone;
    for (int g = from; g < to; g++) key = std::min(key, keys_[g]);
    return key;
  }

  const int gaps_, runs_;
  std::vector<uint32_t> keys_, least_;
};

class Surveyor {
 public:
  explicit Surveyor(const SurveyProblem& problem)
      : sums(problem.nodes),
        problem_(problem),
        taxa_(problem.forest.taxa),
        gaps_(taxa_ - 1),
        positions_(taxa_),
        spans_(problem.nodes),
        sizes_(problem.nodes) {
    for (int id = problem.nodes - 1; id >= 0; id--) {
      if (problem.taxon[id] >= 0) sizes_[id] = 1;
      if (id > 0) sizes_[problem.parent[id]] += sizes_[id];
      (problem.taxon[id] < 0 ? forks_ : leaves_).push_back(id);
    }

    children_.resize(problem.nodes - 1);
    for (int id = 1; id < problem.nodes; id++) children_[id - 1] = id;
    std::stable_sort(children_.begin(), children_.end(),
                     [&](int a, int b) { return problem.parent[a] > problem.parent[b]; });
    for (size_t at = 1; at <= children_.size(); at++) {
      if (at == children_.size() || problem.parent[children_[at]] != problem.parent[children_[at - 1]])
        ends_.push_back(static_cast<int>(at));
    }
  }

  void add(size_t tree) {
    const Taxon* order = problem_.forest.order + tree * taxa_;
    for (int p = 0; p < taxa_; p++) positions_[order[p]] = static_cast<uint16_t>(p);
    const uint16_t* levels = problem_.levels + tree * (taxa_ - 1);
    const double* heights = problem_.forest.heights + tree * (taxa_ - 1);
    const double* tips = problem_.tips ? problem_.tips + tree * taxa_ : nullptr;
    const int64_t weight = static_cast<int64_t>(problem_.forest.weights[tree]);
    const int64_t lift = problem_.lifts ? static_cast<int64_t>(problem_.lifts[tree]) : 0;
    Place* ancestors = problem_.ancestors ? problem_.ancestors + tree * problem_.nodes : nullptr;
    Place* branches = problem_.branches ? problem_.branches + tree * problem_.nodes : nullptr;
    gaps_.load(levels);

    // The root has no gap on either side, and takes its own for one.
    const auto gapBefore = [&](int first, int last) { return first > 0 ? first - 1 : std::min(last, taxa_ - 2); };
    const auto gapAfter = [&](int first, int last) { return last < taxa_ - 1 ? last : std::max(first - 1, 0); };
    const auto count = [&](int id, int place, bool isPresent, double height, double above) {
      const int64_t age = static_cast<int64_t>(height) + lift, held = isPresent * weight;
      const int64_t length = static_cast<int64_t>(std::max(0.0, above - height));
      auto& own = sums[id];
      own[kHeld] += held;
      own[kHeightHigh] += static_cast<uint64_t>(age) / kSumBase * weight;
      own[kHeightLow] += static_cast<uint64_t>(age) % kSumBase * weight;
      own[kLengthHigh] += static_cast<uint64_t>(length) / kSumBase * held;
      own[kLengthLow] += static_cast<uint64_t>(length) % kSumBase * held;
      if (ancestors) ancestors[id] = static_cast<Place>(place);
      if (branches) branches[id] = static_cast<Place>(place * isPresent);
    };

    for (const int id : leaves_) {
      const int p = positions_[problem_.taxon[id]];
      spans_[id] = {static_cast<uint16_t>(p), static_cast<uint16_t>(p), TopGaps::kNone};
      const double height = tips ? tips[p] : 0, before = heights[gapBefore(p, p)], after = heights[gapAfter(p, p)];
      count(id, 2 * p + 1, true, height, std::min(before, after));
      sums[id][kAncestral] += weight * ((height > 0) & ((before == height) | (after == height)));
    }
    for (size_t k = 0, at = 0; k < forks_.size(); k++) {
      // Only the gaps between its children's ranges are new to a node.
      Span span = spans_[children_[at++]];
      for (; at < static_cast<size_t>(ends_[k]); at++) {
        const Span other = spans_[children_[at]];
        const uint32_t between = gaps_.between(std::min(span.last, other.last), std::max(span.first, other.first));
        span = {std::min(span.first, other.first), std::max(span.last, other.last),
                std::min({span.top, other.top, between})};
      }
      const int id = forks_[k], gap = span.top & 0xffff;
      spans_[id] = span;
      const int before = gapBefore(span.first, span.last), after = gapAfter(span.first, span.last);
      const double above = std::min(heights[before], heights[after]);
      const bool isApart =
          problem_.asWritten ? std::max(levels[before], levels[after]) < levels[gap] : above > heights[gap];
      count(id, 2 * gap + 2, (id == 0) | (isApart & (span.last - span.first + 1 == sizes_[id])), heights[gap],
            id == 0 ? 0 : above);
    }
  }

  std::vector<std::array<uint64_t, kSurveyFields>> sums;

 private:
  // A node's first and last leaf in the tree in hand, and the key of the highest gap between them.
  struct Span {
    uint16_t first, last;
    uint32_t top;
  };

  const SurveyProblem& problem_;
  const int taxa_;
  TopGaps gaps_;
  std::vector<uint16_t> positions_;
  std::vector<Span> spans_;
  std::vector<int> sizes_, leaves_;
  // Children first. The children of forks_[k] end at ends_[k].
  std::vector<int> forks_, children_, ends_;
};

}  // namespace

std::vector<double> survey(const SurveyProblem& problem, Context& context) {
  const size_t trees = problem.forest.trees;
  const double work = 10.0 * trees * problem.nodes;
  const int shares = context.threadsFor(work);
  const Reservation reservation(context, 150.0 * shares * problem.nodes);
  std::vector<std::vector<std::array<uint64_t, kSurveyFields>>> parts(shares);
  context.parallelFor(Stage::kSurvey, shares, work, [&](int share) {
    Surveyor surveyor(problem);
    for (size_t tree = trees * share / shares; tree < trees * (share + 1) / shares; tree++) {
      if (tree % 16 == 0) context.poll();
      surveyor.add(tree);
    }
    parts[share] = std::move(surveyor.sums);
  });
  std::vector<double> total(size_t{kSurveyFields} * problem.nodes, 0);
  for (const auto& part : parts) {
    for (size_t at = 0; at < total.size(); at++)
      total[at] += static_cast<double>(part[at / kSurveyFields][at % kSurveyFields]);
  }
  return total;
}

}  // namespace tropical
