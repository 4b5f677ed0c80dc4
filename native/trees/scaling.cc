#include "trees/scaling.h"

#include <cmath>
#include <numeric>

#include "runtime/powers.h"

namespace tropical {
namespace {

// At random the mean depth is about 1.4 log2(taxa).
constexpr double kLadderDepth = 4.5;
// An arc's flow halves with each unit of slack. Arcs with more than kReach units are left out, and the first unit is
// such that a leaf has about kFirstArcs. Later on, more than kMostArcs a node are ties, which no unit parts.
constexpr double kReach = 12, kMostArcs = 30;
constexpr int kFirstArcs = 40;
// There is room for this many arcs, or for this share of all. One of the first stages that needs more gives way to the
// next.
constexpr size_t kLeastRoom = size_t{1} << 19, kRoomShare = 8;
constexpr int kCrowdedStages = 2;
// Each stage halves the unit, and takes more steps. With few trees, steps soon cost more than they save.
constexpr int kStages = 14, kStepsPerStage = 10, kMostSteps = 100;
constexpr double kLeastUnit = 0.1, kStepsPerTree = 50;
// After its first steps, a stage goes this much beyond each fit.
constexpr int kPlainSteps = 3;
constexpr double kBeyond = 0.7;
// Shares of the flow that are amiss.
constexpr double kSettled = 1e-4, kStuckApart = 0.002, kStuck = 0.007;
// A count has thinned out at this share of what it was.
constexpr double kThinned = 0.6;
// The leaves are apart if there are this many levels a leaf.
constexpr double kApart = 0.82;
constexpr int kChunk = 32;

class Scaler {
 public:
  Scaler(const Columns& profits, int taxa, const std::vector<double>& supply, std::vector<double>& shift,
         Context& context)
      : profits_(profits),
        context_(context),
        trees_(static_cast<int>(supply.size())),
        taxa_(taxa),
        shift_(shift),
        shares_(supply),
        factors_(trees_, 1),
        given_(trees_),
        tops_(taxa),
        levels_(taxa),
        keys_(taxa),
        firsts_(taxa + 1),
        order_(taxa),
        room_(std::min(supply.size() * taxa, std::max(kLeastRoom, supply.size() * taxa / kRoomShare))),
        linkRoom_(context, room_ + supply.size()) {
    const double total = std::accumulate(supply.begin(), supply.end(), 0.0), pairs = 0.5 * taxa * (taxa - 1);
    for (double& share : shares_) share /= total;
    // The deepest leaf takes no pair, but its demand needs a logarithm.
    for (int rank = 0; rank < taxa; rank++) demands_.push_back((taxa - 1 - rank + 1e-3) / pairs);
    for (const double demand : demands_) logDemands_.push_back(binaryLog(demand));
    std::iota(order_.begin(), order_.end(), 0);
  }

  bool run() {
    unit_ = firstUnit();
    double mostGroups = 0, arcsBefore = kInfinity, amissBefore = kInfinity;
    for (int stage = 1; stage <= kStages && unit_ > kLeastUnit; stage++, unit_ /= 2) {
      const double amiss = runStage(std::min(kMostSteps, kStepsPerStage * stage));
      if (amiss == kInfinity && stage > kCrowdedStages) break;
      if (amiss == kInfinity) continue;
      const double arcs = firsts_.back(), groups = groups_.size();
      // Each of these is a sign that the rest of the way depends on the clades beside the ladder.
      if (amiss > std::max(amissBefore, areApart() ? kStuckApart : kStuck)) break;
      if (arcs > std::max(kThinned * arcsBefore, kMostArcs * (trees_ + taxa_)) || groups < kThinned * mostGroups) break;
      mostGroups = std::max(mostGroups, groups), arcsBefore = arcs, amissBefore = amiss;
      if (context_.statistics.scalings > kStepsPerTree * trees_) break;
    }
    for (double& own : shift_) own = std::round(own);
    return areApart();
  }

 private:
  struct Link {
    int tree;
    float flow;
  };
  // Leaves from this rank on, which share a level.
  struct Group {
    int first;
    double level, demand;
  };

  bool areApart() const { return groups_.size() >= kApart * taxa_; }

  // Gives the share of the flow that is amiss, or infinity if the arcs are too many.
  double runStage(int most) {
    double amiss = kInfinity;
    for (int step = 0; step < most && amiss > kSettled; step++) {
      context_.poll();
      context_.statistics.scalings++;
      if ((step == 0 || hasDrifted()) && !listArcs()) return kInfinity;
      const double beyond = step < kPlainSteps ? 0 : kBeyond;
      fitLeaves(beyond);
      amiss = fitTrees(beyond);
    }
    absorbFactors();
    return amiss;
  }

  double firstUnit() const {
    const int last = std::min<int>(trees_ - 1, kFirstArcs);
    std::vector<double> slacks(trees_);
    double sum = 0, count = 0;
    for (int leaf = 0; leaf < taxa_; leaf += 16, count++) {
      for (int tree = 0; tree < trees_; tree++) slacks[tree] = shift_[tree] - profits_[leaf][tree];
      std::nth_element(slacks.begin(), slacks.begin() + last, slacks.end());
      sum += slacks[last] - *std::min_element(slacks.begin(), slacks.end());
    }
    return sum / count / kReach;
  }

  void absorbFactors() {
    for (int tree = 0; tree < trees_; tree++) shift_[tree] -= unit_ * binaryLog(std::exchange(factors_[tree], 1));
  }

  bool hasDrifted() const {
    double least = factors_[0], most = least;
    for (const double factor : factors_) least = std::min(least, factor), most = std::max(most, factor);
    return most > least * powerOfTwo(kReach) || most > 0x1p60 || least < 0x1p-60;
  }

  bool listArcs() {
    absorbFactors();
    size_t used = 0;
    const double* shift = shift_.data();
    for (int leaf = 0; leaf < taxa_; leaf++) {
      const double *column = profits_[leaf], top = context_.kernels.bestValue(column, shift, trees_),
                   floor = top - kReach * unit_;
      for (int from = 0; from < trees_; from += kChunk) {
        const int count = std::min(kChunk, trees_ - from);
        if (context_.kernels.bestValue(column + from, shift + from, count) < floor) continue;
        int near[kChunk], found = 0;
        for (int tree = from; tree < from + count; tree++) {
          near[found] = tree;
          found += column[tree] - shift[tree] >= floor;
        }
        for (int k = 0; k < found; k++)
          links_[used++] = {near[k], static_cast<float>(powerOfTwo((column[near[k]] - shift[near[k]] - top) / unit_))};
      }
      if (used > room_) {
        context_.statistics.crowdings++;
        return false;
      }
      firsts_[leaf + 1] = used;
      tops_[leaf] = top / unit_;
    }
    return true;
  }

  // Ranks the leaves by what they are offered, and gives each the level at which it gets its rank's demand. Where
  // that would turn the ranks round, neighbours share a level and their demands.
  void fitLeaves(double beyond) {
    for (int leaf = 0; leaf < taxa_; leaf++) {
      double sum = 0;
      for (size_t k = firsts_[leaf]; k < firsts_[leaf + 1]; k++) sum += links_[k].flow * factors_[links_[k].tree];
      keys_[leaf] = sum;
    }
    for (int leaf = 0; leaf < taxa_; leaf++) keys_[leaf] = tops_[leaf] + binaryLog(keys_[leaf]);
    rankLeaves();
    groups_.clear();
    for (int rank = 0; rank < taxa_; rank++) {
      Group group{rank, keys_[order_[rank]] - logDemands_[rank], demands_[rank]};
      for (; !groups_.empty() && groups_.back().level <= group.level; groups_.pop_back()) {
        const Group& above = groups_.back();
        const double demand = above.demand + group.demand,
                     mass = above.demand + group.demand * powerOfTwo(group.level - above.level);
        group = {above.first, above.level + binaryLog(mass / demand), demand};
      }
      groups_.push_back(group);
    }
    for (size_t rank = 0, g = 0; rank < order_.size(); rank++) {
      g += g + 1 < groups_.size() && groups_[g + 1].first == static_cast<int>(rank);
      double& level = levels_[order_[rank]];
      level = groups_[g].level + beyond * std::clamp(groups_[g].level - level, -1.0, 1.0);
    }
  }

  // The ranks change little from step to step.
  void rankLeaves() {
    const auto isHigher = [&](int a, int b) { return keys_[a] > keys_[b]; };
    for (int rank = 1, moves = 0; rank < taxa_; rank++) {
      const int leaf = order_[rank];
      int at = rank;
      for (; at > 0 && isHigher(leaf, order_[at - 1]); at--) order_[at] = order_[at - 1];
      order_[at] = leaf;
      if ((moves += rank - at) > 16 * taxa_) return std::sort(order_.begin(), order_.end(), isHigher);
    }
  }

  // Scales each tree's flow towards its supply. Gives the share of all flow that was amiss.
  double fitTrees(double beyond) {
    std::fill(given_.begin(), given_.end(), 0);
    for (int leaf = 0; leaf < taxa_; leaf++) keys_[leaf] = powerOfTwo(tops_[leaf] - levels_[leaf]);
    for (int leaf = 0; leaf < taxa_; leaf++) {
      const double factor = keys_[leaf];
      for (size_t k = firsts_[leaf]; k < firsts_[leaf + 1]; k++) given_[links_[k].tree] += links_[k].flow * factor;
    }
    double amiss = 0;
    for (int tree = 0; tree < trees_; tree++) {
      const double given = given_[tree] * factors_[tree];
      amiss += std::abs(given - shares_[tree]);
      const double ratio = shares_[tree] / std::clamp(given, shares_[tree] / 16, shares_[tree] * 16);
      factors_[tree] *= ratio * (1 + beyond * (std::clamp(ratio, 0.5, 1.5) - 1));
    }
    return amiss;
  }

  const Columns& profits_;
  Context& context_;
  const int trees_, taxa_;
  std::vector<double>& shift_;
  double unit_ = 0;                               // the slack that halves a flow
  std::vector<double> shares_, factors_, given_;  // by tree
  std::vector<double> tops_, levels_, keys_;      // by leaf, in units
  std::vector<size_t> firsts_;                    // by leaf: where its links begin
  std::vector<int> order_;                        // by rank
  std::vector<double> demands_, logDemands_;
  const size_t room_;
  const Buffer<Link> linkRoom_;
  Link* const links_ = linkRoom_.data();
  std::vector<Group> groups_;
};

double parentHeight(const double* gaps, int taxa, int position) {
  return std::min(gaps[std::max(position - 1, 0)], gaps[std::min(position, taxa - 2)]);
}

// The leaf whose parent is lowest in the maximum of the shifted trees' ladders.
Taxon deepestLeaf(const TreeIndex& index, const std::vector<double>& shift) {
  std::vector<double> highest(index.taxa, -kInfinity);
  for (int tree = 0; tree < index.trees; tree++) {
    const Taxon* order = index.order(tree);
    const double* gaps = index.gapHeights(tree);
    for (int p = 0; p < index.taxa; p++)
      highest[order[p]] = std::max(highest[order[p]], parentHeight(gaps, index.taxa, p) - shift[tree]);
  }
  return static_cast<Taxon>(std::min_element(highest.begin(), highest.end()) - highest.begin());
}

// Column a gets the height at which each tree joins leaf a to the deepest leaf, or for that leaf, to any other.
void fillProfits(const TreeIndex& index, Taxon deepest, const Columns& columns) {
  for (int tree = 0; tree < index.trees; tree++) {
    const Taxon* order = index.order(tree);
    const double* gaps = index.gapHeights(tree);
    const int own = index.position(deepest, tree);
    double left = 0, right = 0;
    for (int p = own - 1; p >= 0; p--) columns[order[p]][tree] = left = std::max(left, gaps[p]);
    for (int p = own + 1; p < index.taxa; p++) columns[order[p]][tree] = right = std::max(right, gaps[p - 1]);
    columns[deepest][tree] = parentHeight(gaps, index.taxa, own);
  }
}

}  // namespace

bool isLadderLike(const TreeIndex& index) {
  double depths = 0;
  for (std::vector<std::pair<int, int>> open{{0, index.taxa - 1}}; !open.empty();) {
    const auto [first, last] = open.back();
    open.pop_back();
    if (first == last) continue;
    depths += last - first + 1;
    const int gap = index.highestGap(0, first, last);
    open.insert(open.end(), {{first, gap}, {gap + 1, last}});
  }

  return depths > kLadderDepth * index.taxa * (floorLog2(index.taxa) + 1);
}

bool scaleLadders(const TreeIndex& index, const std::vector<double>& supply, Columns& columns,
                  std::vector<double>& shift, Context& context) {
  columns.ensure(index.taxa);
  fillProfits(index, deepestLeaf(index, shift), columns);
  return Scaler(columns, index.taxa, supply, shift, context).run();
}

}  // namespace tropical
