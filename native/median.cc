#include "median.h"

#include <cmath>
#include <numeric>
#include <optional>
#include <queue>

#include "blocks.h"
#include "column_cache.h"
#include "descent.h"
#include "max_flow.h"
#include "optimal_set.h"
#include "simplex.h"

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
// Cuts need no optimal basis, so the simplex stops early until no block needs one.
constexpr int kSweepsBetweenCuts = 2;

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

class Route {
 public:
  Route(const TreeProblem& problem, Context& context)
      : context_(context),
        index_(problem, context),
        columns_(context, problem.trees),
        cache_(context, problem.trees),
        simplex_(problem.trees, context),
        totalWeight_(std::accumulate(problem.weights, problem.weights + problem.trees, 0.0)) {
    const double pairs = 0.5 * problem.taxa * (problem.taxa - 1);
    for (int tree = 0; tree < problem.trees; tree++) {
      supply_.push_back(pairs * problem.weights[tree]);
      shift_.push_back(startingShift(index_, tree, supply_[tree] / totalWeight_));
    }
  }

  Solution solve() {
    Descent descent;
    double mostBlocks = kBlocksPerNode * (index_.trees + index_.taxa);
    for (int round = 1, patience = 0;; round++) {
      const Hierarchy hierarchy =
          treeAt(index_, shift_.data(), ranks_.empty() ? nullptr : ranks_.data(), columns_, context_, &cache_);
      const bool fell = solveOnBlocks(hierarchy);
      TightGraph graph(hierarchy, context_);
      const double sinks = graph.sinks() / index_.taxa;
      if (fell) {
        shift_ = descent.next(simplex_.basis().plan(), simplex_.shift());
        if (!descent.hasSettled() || round < (sinks > kStarSinks ? std::max(patience, kStarRounds) : patience))
          continue;
      } else if (sinks >= kLeastFlowSinks && sinks <= kMostFlowSinks * index_.trees) {
        graph.connect(index_, hierarchy, columns_, shift_.data());
        Verdict verdict = certify(graph, columns_, supply_, totalWeight_, context_);
        ranks_ = std::move(verdict.ranks);
        if (verdict.optimal) return certified(hierarchy, std::move(verdict.plan));
        continue;
      }
      if (auto solution = splitBlocks(hierarchy, mostBlocks)) return std::move(*solution);
      descent = Descent();
      patience = kPatience * round;
      mostBlocks *= 2;
    }
  }

 private:
  // Tells whether the blocks allow a better shift than the present one.
  bool solveOnBlocks(const Hierarchy& hierarchy) {
    std::vector<double> demand;
    for (const Cluster& cluster : hierarchy.clusters) demand.push_back(totalWeight_ * cluster.pairs());
    context_.statistics.rounds++;
    simplex_.start(columns_.data(), supply_, demand, shift_);
    simplex_.solve();
    const Plan plan = simplex_.basis().plan();
    return std::any_of(plan.begin(), plan.end(), [&](const Arc& arc) {
      return arc.profit - shift_[arc.source] != hierarchy.clusters[arc.sink].height;
    });
  }

  // Inside the optimal set each cluster is supplied by one class, so the clusters can stand for the sinks.
  Solution certified(const Hierarchy& hierarchy, Plan plan) {
    if (*std::max_element(ranks_.begin(), ranks_.end()) == 0) {
      return {std::move(plan), OptimalSet{shift_, ranks_}, envelopeOf(hierarchy, columns_)};
    }
    const Hierarchy inside = treeAt(index_, shift_.data(), ranks_.data(), columns_, context_, &cache_);
    std::vector<int> supplier;
    for (const Cluster& cluster : inside.clusters) supplier.push_back(cluster.supplier);
    return finish(std::move(plan), contract(columns_.data(), supplier, ranks_, shift_, context_));
  }

  // When it gives up, it leaves the shift that it reached.
  std::optional<Solution> splitBlocks(const Hierarchy& hierarchy, double mostBlocks) {
    Blocks blocks(index_, hierarchy, totalWeight_, columns_, context_);
    Plan plan = simplex_.basis().plan();
    shift_ = simplex_.shift();
    for (bool penalised = true, allExact = false;;) {
      simplex_.resume(columns_.data(), blocks.count(), plan, shift_);
      const bool optimal = allExact ? simplex_.solve() : simplex_.solve(kSweepsBetweenCuts);
      plan = simplex_.basis().plan();
      shift_ = simplex_.shift();
      if (!penalised && allExact && !simplex_.moved()) break;
      if (blocks.count() > mostBlocks) {
        if (penalised) shift_ = simplex_.basis().wholeShift();
        for (int id = 0; id < index_.taxa - 1; id++) cache_.forget(id);
        return std::nullopt;
      }
      allExact = !blocks.split(plan);
      if (allExact && optimal && penalised) {
        shift_ = simplex_.basis().wholeShift();
        blocks.dropPenalty();
        penalised = false;
      }
    }
    for (int id = 0; id < index_.taxa - 1; id++) {
      if (blocks.wasCut(id)) cache_.forget(id);
    }
    OptimalSet set = optimalSet(columns_.data(), blocks.demands(), plan, shift_, context_);
    return finish(std::move(plan), std::move(set));
  }

  Solution finish(Plan plan, OptimalSet set) {
    Envelope envelope = meanEnvelope(index_, set, columns_, context_, &cache_);
    return {std::move(plan), std::move(set), std::move(envelope)};
  }

  Context& context_;
  const TreeIndex index_;
  Columns columns_;
  ColumnCache cache_;
  Simplex simplex_;
  const double totalWeight_;
  std::vector<double> supply_, shift_;
  std::vector<int> ranks_;  // from the last max-flow; they break ties between suppliers
};

}  // namespace

Solution solveTrees(const TreeProblem& problem, Context& context) { return Route(problem, context).solve(); }

Envelope meanEnvelope(const TreeIndex& index, const OptimalSet& set, Columns& columns, Context& context,
                      ColumnCache* cache) {
  std::vector<double> whole;
  std::vector<int> remainders;
  meanShift(set, whole, remainders);
  return envelopeOf(treeAt(index, whole.data(), set.classes > 1 ? remainders.data() : nullptr, columns, context, cache),
                    columns);
}

}  // namespace tropical
