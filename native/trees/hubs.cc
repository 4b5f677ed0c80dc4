#include "trees/hubs.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "simplex/optimal_set.h"
#include "simplex/pivoter.h"
#include "trees/excess.h"
#include "trees/tree_at.h"

namespace tropical {
namespace {

// A round adds this many hubs, or half as many as there are.
constexpr size_t kLeastAdded = 24;

// Maxima of shifted trees, as a forest. Each is lowered by its entry of `floors`, so that its lowest node is at 0.
struct Maxima {
  std::vector<Taxon> order;
  std::vector<double> heights, floors;

  void add(const TreeIndex& index, const double* shift, Context& context) {
    Envelope envelope = envelopeOf(treeAt(index, shift, nullptr, context));
    for (size_t g = 0; g < envelope.heights.size(); g++) envelope.heights[g] -= shift[envelope.suppliers[g]];
    floors.push_back(*std::min_element(envelope.heights.begin(), envelope.heights.end()));
    for (const double height : envelope.heights) heights.push_back(height - floors.back());
    order.insert(order.end(), envelope.order.begin(), envelope.order.end());
  }

  TreeProblem forest() const {
    return {static_cast<int>(floors.size()), static_cast<int>(order.size() / floors.size()), order.data(),
            heights.data()};
  }
};

// Sources and sinks are the trees, and then the hubs. A hub is a sink that takes flow in and a source that hands it on,
// and what it does not need goes straight from the one to the other.
class HubSolver : Pivoter {
 public:
  HubSolver(const TreeProblem& problem, Context& context)
      : Pivoter(context),
        problem_(problem),
        trees_(problem.trees),
        index_(problem, context),
        capacity_(1 + std::accumulate(problem.weights, problem.weights + trees_, 0.0)),
        pairs_(context, static_cast<size_t>(trees_) * (problem.taxa - 1)),
        heights_(context, trees_),
        shift_(trees_, 0),
        prices_(trees_) {}

  std::optional<Solution> solve() {
    for (int tree = 0; tree < trees_; tree++)
      listPairs(index_.order(tree), index_.gapHeights(tree), index_.taxa, pairsOf(tree));
    addHub(1);
    Plan plan{{trees_, trees_, 0, 1}};
    for (int tree = 0; tree < trees_; tree++) {
      plan.push_back({tree, trees_, heights_[0][tree], problem_.weights[tree]});
      plan.push_back({trees_, tree, -heights_[0][tree], problem_.weights[tree]});
    }
    do {
      if (2 * hubs_ > trees_) return std::nullopt;
      context_.statistics.rounds++;
      basis_.reset(trees_ + hubs_, trees_ + hubs_, plan, shift_.data());
      while (sweep()) {
        pivotOnCandidates();
        pruneCandidates();
      }
      plan = basis_.plan();
    } while (addGainingHubs(plan));
    return finish(plan);
  }

 private:
  uint32_t* pairsOf(size_t tree) const { return pairs_.data() + tree * (index_.taxa - 1); }

  void addHub(uint32_t pair) {
    heights_.ensure(++hubs_);
    const Taxon taxa[] = {static_cast<Taxon>(pair >> 16), static_cast<Taxon>(pair)};
    Span span(index_.stride);
    index_.span(taxa, 2, span);
    index_.heights(span, heights_[hubs_ - 1]);
    shift_.push_back(0);
  }

  // Lists each tree's best arc to a hub, and from one. Tells whether any gains.
  bool sweep() {
    context_.statistics.sweeps++;
    const int sources = trees_ + hubs_;
    for (int source = 0; source < sources; source++) shift_[source] = basis_.potential(source);
    for (int tree = 0; tree < trees_; tree++) prices_[tree] = basis_.potential(sources + tree);
    std::vector<double> gains(2 * trees_, 0);
    std::vector<int> choices(2 * trees_, -1);
    const double work = 0.6 * trees_ * hubs_;
    const int shares = context_.threadsFor(work);
    context_.parallelFor(Stage::kHubs, shares, work, [&](int share) {
      const int from = static_cast<int>(int64_t{trees_} * share / shares),
                count = static_cast<int>(int64_t{trees_} * (share + 1) / shares) - from;
      for (int hub = 0; hub < hubs_; hub++) {
        const double *column = heights_[hub] + from, level = -shift_[trees_ + hub];
        context_.kernels.offerSink(column, 1, &shift_[from], count, level, hub, &gains[from], &choices[from]);
        context_.kernels.offerSink(column, -1, &prices_[from], count, -level, hub, &gains[trees_ + from],
                                   &choices[trees_ + from]);
      }
    });
    const size_t known = candidates_.size();
    for (int tree = 0; tree < trees_; tree++) {
      if (const int hub = choices[tree]; hub >= 0) candidates_.push_back({tree, trees_ + hub, heights_[hub][tree]});
      if (const int hub = choices[trees_ + tree]; hub >= 0)
        candidates_.push_back({trees_ + hub, tree, -heights_[hub][tree]});
    }
    return candidates_.size() > known;
  }

  // A tree lies deepest below the maximum at one of its nodes' pairs. Tells whether any tree would gain there.
  bool addGainingHubs(Plan& plan) {
    Maxima maximum;
    maximum.add(index_, shift_.data(), context_);
    const TreeIndex above(maximum.forest(), context_);
    const auto levelOf = [&](uint32_t pair) {
      const int p = above.position(static_cast<Taxon>(pair >> 16), 0), q = above.position(static_cast<Taxon>(pair), 0);
      return above.height(0, std::min(p, q), std::max(p, q)) + maximum.floors[0];
    };
    std::vector<std::pair<double, uint32_t>> best(trees_, {0, 0}), ranking;
    context_.parallelFor(Stage::kHubs, trees_, 8.0 * trees_ * index_.taxa, [&](int tree) {
      std::pair<double, uint32_t> own{0, 0};
      for (int g = 0; g < index_.taxa - 1; g++) {
        const double gain = levelOf(pairsOf(tree)[g]) - index_.gapHeights(tree)[g] - prices_[tree];
        if (gain > own.first) own = {gain, pairsOf(tree)[g]};
      }
      best[tree] = own;
    });
    std::map<uint32_t, double> gains;
    for (const auto& [gain, pair] : best) {
      if (gain > 0) gains[pair] += gain;
    }
    for (const auto& [pair, gain] : gains) ranking.emplace_back(-gain, pair);
    std::sort(ranking.begin(), ranking.end());
    ranking.resize(std::min(ranking.size(), std::max<size_t>(kLeastAdded, hubs_ / 2)));
    for (const auto& [loss, pair] : ranking) {
      plan.push_back({trees_ + hubs_, trees_ + hubs_, 0, capacity_});
      addHub(pair);
      shift_.back() = -levelOf(pair);
    }
    return !ranking.empty();
  }

  // Pairs off what goes into each hub with what comes out.
  Plan directPlan(const Plan& plan) const {
    std::vector<Plan> ins(hubs_), outs(hubs_);
    for (const Arc& arc : plan) {
      if (arc.source < trees_) ins[arc.sink - trees_].push_back(arc);
      if (arc.sink < trees_) outs[arc.source - trees_].push_back(arc);
    }
    Plan direct;
    for (int hub = 0; hub < hubs_; hub++) {
      for (auto in = ins[hub].begin(), out = outs[hub].begin(); in != ins[hub].end() && out != outs[hub].end();) {
        const double amount = std::min(in->amount, out->amount);
        direct.push_back({in->source, out->sink, in->profit + out->profit, amount});
        in += (in->amount -= amount) == 0;
        out += (out->amount -= amount) == 0;
      }
    }
    return direct;
  }

  // Trees that flow links move together. Between such groups, the optimal set is that of a small dense problem.
  Solution finish(const Plan& plan) {
    // Here the hubs are the sources, and the sinks are the trees in both their parts.
    Plan links;
    std::vector<int> hubOf(2 * trees_);
    for (const Arc& arc : plan) {
      if (arc.source < trees_) links.push_back({arc.sink - trees_, arc.source, 0, 0});
      if (arc.sink < trees_) links.push_back({arc.source - trees_, trees_ + arc.sink, 0, 0});
    }
    for (const Arc& link : links) hubOf[link.sink] = link.source;
    const std::vector<int> componentOf = flowComponents(links, hubOf, hubs_);
    std::vector<int> numbers(hubs_, -1), groupOf(2 * trees_);
    std::vector<std::vector<int>> members;
    for (int node = 0; node < 2 * trees_; node++) {
      int& number = numbers[componentOf[hubOf[node]]];
      if (number < 0) {
        number = static_cast<int>(members.size());
        members.emplace_back();
      }
      groupOf[node] = number;
      if (node < trees_) members[number].push_back(node);
    }

    const size_t groups = members.size();
    Maxima maxima;
    for (const std::vector<int>& own : members) {
      std::vector<double> shift;
      for (const int tree : own) shift.push_back(shift_[tree]);
      maxima.add(TreeIndex(index_, own, context_), shift.data(), context_);
    }
    const Buffer<double> rises(context_, groups * trees_);
    excesses(maxima.forest(), problem_, rises.data(), context_);
    // [sinks' group][sources' group]: the greatest gain of an arc, which is at most 0.
    std::vector<double> gains(groups * groups, -kInfinity);
    for (size_t tree = 0; tree < static_cast<size_t>(trees_); tree++) {
      double* row = &gains[groupOf[trees_ + tree] * groups];
      for (size_t b = 0; b < groups; b++)
        row[b] = std::max(row[b], rises.data()[tree * groups + b] + maxima.floors[b] - prices_[tree]);
    }
    std::vector<int> identity(groups);
    std::iota(identity.begin(), identity.end(), 0);
    std::vector<const double*> columns;
    for (size_t a = 0; a < groups; a++) columns.push_back(&gains[a * groups]);
    OptimalSet set = contract(columns.data(), identity, identity, std::vector<double>(groups, 0), context_);
    const std::vector<int> classOfGroup = std::move(set.classOf);
    set.shift.assign(shift_.begin(), shift_.begin() + trees_);
    set.classOf.clear();
    for (int tree = 0; tree < trees_; tree++) set.classOf.push_back(classOfGroup[groupOf[tree]]);
    return {directPlan(plan), std::move(set), {}, {}};
  }

  const TreeProblem& problem_;
  const int trees_;
  const TreeIndex index_;
  const double capacity_;  // more than can pass through a hub
  int hubs_ = 0;
  const Buffer<uint32_t> pairs_;  // [tree][taxa - 1]
  Columns heights_;               // by hub
  // The potentials of all sources, and of the trees as sinks.
  std::vector<double> shift_, prices_;
};

}  // namespace

std::optional<Solution> solveByHubs(const TreeProblem& problem, Context& context) {
  return HubSolver(problem, context).solve();
}

}  // namespace tropical
