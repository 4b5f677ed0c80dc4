#include "trees/median.h"

#include <cmath>
#include <numeric>
#include <optional>
#include <queue>

#include "simplex/optimal_set.h"
#include "simplex/simplex.h"
#include "trees/blocks.h"
#include "trees/column_cache.h"
#include "trees/descent.h"
#include "trees/max_flow.h"
#include "trees/scaling.h"

namespace tropical {
namespace {

// Splitting shatters big polytomies, so a tree with more than kStarSinks pairs of siblings a taxon
// gets at least kStarRounds rounds on fresh blocks first.
constexpr int kStarRounds = 30;
constexpr double kStarSinks = 10;
// The max-flow pays between these many pairs of siblings a taxon, and a leaf of the input.
constexpr double kLeastFlowSinks = 2;
constexpr double kMostFlowSinks = 400;
// Splitting is given up at this many blocks a tree and taxon. The rounds then go on until their number
// has grown by kPatience, and the next attempt may make twice as many blocks.
constexpr double kBlocksPerNode = 2;
constexpr int kPatience = 3;
// Ladder-like trees are scaled first, and splitting may then make this many times as many blocks.
constexpr double kLadderBlocks = 4;
// If that leaves their shift near the optimum, splitting follows one round, or three with this many taxa a tree.
constexpr double kWide = 4;

// The height above which a tree has just enough pairs to take its supply: usually the root's.
double startingShift(const TreeIndex& index, int tree, double pairs) {
  // The root parts at least this many.
  if (pairs <= index.taxa - 1) return index.height(tree, 0, index.taxa - 1);
  using Range = std::tuple<double, int, int>;
  std::priority_queue<Range> open;
  const auto add = [&](int first, int last) {
    if (first < last) open.emplace(index.height(tree, first, last), first, last);
  };
  for (add(0, index.taxa - 1);;) {
    const auto [height, first, last] = open.top();
    open.pop();
    const int gap = index.highestGap(tree, first, last);
    pairs -= (gap - first + 1.0) * (last - gap);
    if (pairs <= 0) return height;
    add(first, gap);
    add(gap + 1, last);
    if (open.empty()) return height;
  }
}

class MedianSolver {
 public:
  MedianSolver(const TreeIndex& index, const std::vector<double>& weights, std::vector<double> start, Context& context)
      : context_(context),
        index_(index),
        columns_(context, index.trees),
        cache_(columns_),
        simplex_(index.trees, context),
        totalWeight_(std::accumulate(weights.begin(), weights.end(), 0.0)),
        shift_(std::move(start)) {
    const double pairs = 0.5 * index.taxa * (index.taxa - 1);
    for (const double weight : weights) supply_.push_back(pairs * weight);
    for (int tree = static_cast<int>(shift_.size()); tree < index.trees; tree++) {
      shift_.push_back(startingShift(index_, tree, supply_[tree] / totalWeight_));
    }
  }

  // Rounds move the shift towards the optimum, until a max-flow or splitting can finish.
  //
  // It ends. A max-flow that fails breaks the ties so that the next round gains, and Descent allows only so
  // many rounds that gain, so splitting is tried again and again. Each try may make twice as many blocks as
  // the last, and there cannot be more blocks than pairs of taxa.
  Solution solve() {
    if (index_.trees > 1 && isLadderLike(index_)) {
      isNear_ = scaleLadders(index_, supply_, columns_, shift_, context_);
      mostBlocks_ *= kLadderBlocks;
    }
    for (;;) {
      const Hierarchy hierarchy =
          treeWithColumns(index_, shift_.data(), scarce_.empty() ? nullptr : scarce_.data(), context_, cache_);
      TightGraph graph(hierarchy, context_);
      const double sinks = graph.sinks() / index_.taxa;
      std::optional<Solution> solution;
      if (solveOnBlocks(hierarchy)) {
        if (!descend(sinks)) solution = finishBySplitting(hierarchy);
      } else if (sinks >= kLeastFlowSinks && sinks <= kMostFlowSinks * index_.trees) {
        solution = finishByMaxFlow(hierarchy, graph);
      } else {
        solution = finishBySplitting(hierarchy);
      }
      if (solution) return std::move(*solution);
    }
  }

 private:
  std::vector<double> demandsOf(const Hierarchy& hierarchy) const {
    std::vector<double> demand;
    for (const Cluster& cluster : hierarchy.clusters) demand.push_back(totalWeight_ * cluster.pairs());
    return demand;
  }

  // Tells whether the blocks allow a better shift than the present one.
  bool solveOnBlocks(const Hierarchy& hierarchy) {
    context_.statistics.rounds++;
    simplex_.start(columns_.data(), supply_, demandsOf(hierarchy), shift_);
    simplex_.solve();
    const Plan plan = simplex_.basis().plan();
    return std::any_of(plan.begin(), plan.end(), [&](const Arc& arc) {
      return arc.profit - shift_[arc.source] != hierarchy.clusters[arc.sink].height;
    });
  }

  // Moves to the round's shift. Tells whether another round is worth more than splitting.
  bool descend(double sinks) {
    shift_ = descent_.next(simplex_.basis().plan(), simplex_.shift());
    if (isNear_) return index_.taxa > kWide * index_.trees && context_.statistics.rounds < Descent::kPlainRounds;
    return !descent_.hasSettled() ||
           context_.statistics.rounds < std::max<double>(leastRounds_, sinks > kStarSinks ? kStarRounds : 0);
  }

  // When it fails, it leaves the scarce trees.
  std::optional<Solution> finishByMaxFlow(const Hierarchy& hierarchy, TightGraph& graph) {
    graph.connect(index_, hierarchy, columns_, shift_.data());
    auto [scarce, classOf, plan, partition] = runMaxFlow(graph, hierarchy, supply_, totalWeight_, scarce_, context_);
    scarce_ = std::move(scarce);
    if (plan.empty()) return std::nullopt;
    if (*std::max_element(classOf.begin(), classOf.end()) == 0) {
      return Solution{std::move(plan), OptimalSet{shift_, classOf}, std::move(partition), envelopeOf(hierarchy)};
    }
    // Inside the optimal set each cluster is supplied by one class, so the clusters can stand for the sinks.
    const Hierarchy inside = treeWithColumns(index_, shift_.data(), classOf.data(), context_, cache_);
    std::vector<int> supplier;
    for (const Cluster& cluster : inside.clusters) supplier.push_back(cluster.supplier);
    return finish(std::move(plan), contract(columns_.data(), supplier, classOf, shift_, context_),
                  std::move(partition));
  }

  // Goes back to the rounds, from the shift that splitting has reached.
  std::nullopt_t giveUp() {
    context_.statistics.giveUps++;
    cache_.forgetAll();
    descent_ = Descent();
    isNear_ = false;
    leastRounds_ = kPatience * context_.statistics.rounds;
    mostBlocks_ *= 2;
    return std::nullopt;
  }

  std::optional<Solution> finishBySplitting(const Hierarchy& hierarchy) {
    Blocks blocks(index_, hierarchy, totalWeight_, columns_, context_);
    Plan plan = simplex_.basis().plan();
    shift_ = simplex_.shift();
    for (bool penalised = true, allExact = false;;) {
      simplex_.resume(columns_.data(), blocks.count(), plan, shift_);
      // Cutting by a flow that is not yet optimal would make several times as many blocks.
      simplex_.solve();
      plan = simplex_.basis().plan();
      shift_ = simplex_.shift();
      if (!penalised && allExact && !simplex_.moved()) break;
      if (blocks.count() > mostBlocks_) {
        if (penalised) shift_ = simplex_.basis().wholeShift();
        return giveUp();
      }
      allExact = !blocks.split(plan);
      if (allExact && penalised) {
        shift_ = simplex_.basis().wholeShift();
        blocks.dropPenalty();
        penalised = false;
      }
    }
    for (int id = 0; id < index_.taxa - 1; id++) {
      if (blocks.wasCut(id)) cache_.forget(id);
    }
    OptimalSet set = optimalSet(columns_.data(), blocks.demands(), plan, shift_, context_);
    Partition partition = blocks.partition(hierarchy, plan);
    return finish(std::move(plan), std::move(set), std::move(partition));
  }

  Solution finish(Plan plan, OptimalSet set, Partition partition) {
    Envelope envelope = meanEnvelope(index_, set, context_, &cache_);
    return {std::move(plan), std::move(set), std::move(partition), std::move(envelope)};
  }

  Context& context_;
  const TreeIndex& index_;
  Columns columns_;
  ColumnCache cache_;
  Simplex simplex_;
  const double totalWeight_;
  std::vector<double> supply_, shift_;
  std::vector<int> scarce_;  // from the last max-flow; they lose the ties between suppliers
  Descent descent_;
  bool isNear_ = false;  // after scaling
  double leastRounds_ = 0;
  double mostBlocks_ = kBlocksPerNode * (index_.trees + index_.taxa);
};

}  // namespace

Solution solveTrees(const TreeProblem& problem, Context& context) {
  return solveTrees(TreeIndex(problem, context), {problem.weights, problem.weights + problem.trees}, {}, context);
}

Solution solveTrees(const TreeIndex& index, const std::vector<double>& weights, std::vector<double> start,
                    Context& context) {
  return MedianSolver(index, weights, std::move(start), context).solve();
}

Envelope meanEnvelope(const TreeIndex& index, const OptimalSet& set, Context& context, const ColumnCache* cache) {
  std::vector<double> whole;
  std::vector<int> remainders;
  meanShift(set, whole, remainders);
  return envelopeOf(treeAt(index, whole.data(), set.classes > 1 ? remainders.data() : nullptr, context, cache));
}

}  // namespace tropical
