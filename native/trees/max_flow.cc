#include "trees/max_flow.h"

#include <numeric>

#include "runtime/buffer.h"
#include "simplex/closure.h"

namespace tropical {
namespace {

using Set = std::vector<Word>;

void insert(Set& set, int bit) { set[bit / kWordBits] |= Word{1} << bit % kWordBits; }
void erase(Set& set, int bit) { set[bit / kWordBits] &= ~(Word{1} << bit % kWordBits); }
bool has(const Set& set, int bit) { return set[bit / kWordBits] >> bit % kWordBits & 1; }

// An amount at the sink of children a and b.
struct Share {
  int a, b;
  double amount;
};

// Trees go by their bit in the graph. The flow is of the first `trees` of them.
class Flow {
 public:
  Flow(const TightGraph& graph, const std::vector<double>& supply, int trees, Context& context)
      : graph_(graph),
        context_(context),
        trees_(trees),
        words_((trees + kWordBits - 1) / kWordBits),
        shares_(trees_),
        spare_(words_),
        takers_(graph.sinks() < static_cast<double>(trees_) * words_ / 2 ? 0 : trees_) {
    for (int bit = 0; bit < trees_; bit++) {
      left_.push_back(supply[graph.treeOfBit[bit]]);
      insert(spare_, bit);
    }
    everyTree_ = spare_;
  }

  // Lower nodes and neighbouring children go first: they have the fewest suppliers.
  void fillGreedily(double totalWeight) {
    std::vector<int> words(words_);  // those with spare trees, the first one last
    std::iota(words.rbegin(), words.rend(), 0);
    for (auto node = graph_.nodes.rbegin(); node != graph_.nodes.rend(); ++node) {
      for (int apart = 1; apart < node->endChild - node->firstChild && !words.empty(); apart++) {
        if (apart % 16 == 0) context_.poll();
        for (int a = node->firstChild, b = a + apart; b < node->endChild; a++, b++) {
          Share wanted{a, b, totalWeight * graph_.children[a].size * graph_.children[b].size};
          const auto suppliers = graph_.suppliers(a, b);
          for (size_t at = words.size(); at-- > 0 && wanted.amount > 0;) {
            const int word = words[at];
            for (Word found = spare_[word] & suppliers[word]; found && wanted.amount > 0; found &= found - 1) {
              const int bit = word * kWordBits + lowestBit(found);
              const double amount = std::min(wanted.amount, left_[bit]);
              shares_[bit].push_back({a, b, amount});
              wanted.amount -= amount;
              spend(bit, amount);
            }
            if (spare_[word] == 0) words.erase(words.begin() + at);
          }
          if (wanted.amount > 0 && supplierIn(wanted, everyTree_) >= 0) unmet_.push_back(wanted);
        }
      }
    }
  }

  // Dinic's phases. Tells whether all supply is spent.
  bool augment() {
    while (std::any_of(spare_.begin(), spare_.end(), [](Word word) { return word != 0; })) {
      std::vector<Set> levels = levelsFrom(unmet_);
      dropDeadEnds(levels);
      std::vector<size_t> cursor(trees_, 0);
      bool advanced = false;
      for (Share& wanted : unmet_) {
        while (wanted.amount > 0 && push(wanted, levels, cursor)) advanced = true;
      }
      if (!advanced) return false;
      unmet_.erase(std::remove_if(unmet_.begin(), unmet_.end(), [](const Share& s) { return s.amount == 0; }),
                   unmet_.end());
    }
    return true;
  }

  // The optimum is unique if every tree could hand flow to every other along tight arcs.
  bool isStronglyConnected() {
    Set reached = reachedFrom(shares_[0]);
    if (reached != everyTree_) return false;
    reached.assign(words_, 0);
    insert(reached, 0);
    for (bool grew = true; grew && reached != everyTree_;) {
      grew = false;
      for (int bit = trees_ - 1; bit > 0; bit--) {
        if (has(reached, bit) || !leadsTo(bit, reached)) continue;
        insert(reached, bit);
        grew = true;
      }
    }
    return reached == everyTree_;
  }

  // The strong components of that relation, by tree. Flow is only ever handed to a later one.
  std::vector<int> classes() {
    const Reservation reservation(context_, sizeof(Word) * static_cast<double>(trees_) * words_);
    takers_.resize(trees_);
    context_.parallelFor(Stage::kClasses, trees_, graph_.sinks() * words_, [&](int bit) { takersOf(bit); });
    std::vector<int> byBit, byTree(trees_);
    strongComponents(
        trees_, [&](int from, int to) { return has(takers_[from], to); }, byBit, context_);
    for (int bit = 0; bit < trees_; bit++) byTree[graph_.treeOfBit[bit]] = byBit[bit];
    return byTree;
  }

  // The sinks are numbered as partitionOf(graph) has them. Profits are left out.
  Plan plan(int taxa) const {
    const auto& children = graph_.children;
    const auto olderSiblings = [&](int child) { return child - graph_.nodes[children[child].node].firstChild; };
    std::vector<int> firstSink(taxa + 1, 0);  // by where a child begins
    for (const auto& node : graph_.nodes) {
      for (int child = node.firstChild + 1; child < node.endChild; child++)
        firstSink[children[child].begin + 1] = node.endChild - child;
    }
    std::partial_sum(firstSink.begin(), firstSink.end(), firstSink.begin());
    Plan plan;
    plan.reserve(static_cast<size_t>(graph_.sinks() * 1.01) + 2 * trees_);
    preferHugePages(plan.data(), plan.capacity() * sizeof(Arc));
    for (int bit = 0; bit < trees_; bit++) {
      for (const auto& [a, b, amount] : shares_[bit]) {
        const int elders = olderSiblings(a);
        if (amount > 0)
          plan.push_back({graph_.treeOfBit[bit], firstSink[children[b - elders].begin] + elders, 0, amount});
      }
    }
    return plan;
  }

  // The sinks' side of a minimum cut, by tree.
  std::vector<int> scarceTrees() {
    const Set reached = reachedFrom(unmet_);
    std::vector<int> scarce(graph_.treeOfBit.size(), 1);
    for (int bit = 0; bit < trees_; bit++) scarce[graph_.treeOfBit[bit]] = has(reached, bit);
    return scarce;
  }

 private:
  Set reachedFrom(const std::vector<Share>& sinks) {
    Set reached(words_, 0);
    for (const Set& level : levelsFrom(sinks)) {
      for (int word = 0; word < words_; word++) reached[word] |= level[word];
    }
    return reached;
  }

  int supplierIn(const Share& sink, const Set& set) const {
    const auto suppliers = graph_.suppliers(sink.a, sink.b);
    for (int word = 0; word < words_; word++) {
      const Word found = set[word] ? set[word] & suppliers[word] : 0;
      if (found) return word * kWordBits + lowestBit(found);
    }
    return -1;
  }

  void spend(int bit, double amount) {
    if ((left_[bit] -= amount) == 0) erase(spare_, bit);
  }

  // Calls found(word, bits) for those of `unseen` that may supply the sinks, and takes them out. `open` lists its words
  // that are not 0.
  template <typename Found>
  void findSuppliers(const std::vector<Share>& sinks, Set& unseen, std::vector<int>& open, Found found) const {
    for (size_t k = 0; k < sinks.size() && !open.empty(); k++) {
      if (k % 4096 == 4095) context_.poll();
      if (sinks[k].amount == 0) continue;
      const auto suppliers = graph_.suppliers(sinks[k].a, sinks[k].b);
      for (size_t at = open.size(); at-- > 0;) {
        const int word = open[at];
        const Word fresh = unseen[word] & suppliers[word];
        if (!fresh) continue;
        found(word, fresh);
        if ((unseen[word] &= ~fresh) != 0) continue;
        open[at] = open.back();
        open.pop_back();
      }
    }
  }

  // The trees that could take over some of this one's flow.
  const Set& takersOf(int bit) {
    Set& takers = takers_[bit];
    if (!takers.empty()) return takers;
    takers.assign(words_, 0);
    const std::vector<Share>& shares = shares_[bit];
    for (size_t k = 0; k < shares.size() && (k % 16 != 15 || takers != everyTree_); k++) {
      if (k % 4096 == 4095) context_.poll();
      if (shares[k].amount > 0) graph_.suppliers(shares[k].a, shares[k].b).addTo(takers.data(), words_);
    }
    return takers;
  }

  bool leadsTo(int bit, const Set& set) {
    if (++steps_ % 16 == 0) context_.poll();
    if (takers_.empty() || takers_[bit].empty()) {
      return std::any_of(shares_[bit].begin(), shares_[bit].end(),
                         [&](const Share& share) { return share.amount > 0 && supplierIn(share, set) >= 0; });
    }
    return !std::equal(set.begin(), set.end(), takers_[bit].begin(), [](Word a, Word b) { return (a & b) == 0; });
  }

  // Level 0 may supply `sinks`; each later level may take over flow from the one before.
  std::vector<Set> levelsFrom(const std::vector<Share>& sinks) {
    std::vector<Set> levels;
    Set unseen = everyTree_;
    std::vector<int> open(words_), frontier, found;
    std::iota(open.begin(), open.end(), 0);
    const auto add = [&](int word, Word fresh) {
      levels.back()[word] |= fresh;
      for (; fresh; fresh &= fresh - 1) found.push_back(word * kWordBits + lowestBit(fresh));
    };
    levels.emplace_back(words_, 0);
    findSuppliers(sinks, unseen, open, add);
    while (!found.empty() && !open.empty()) {
      frontier.swap(found);
      found.clear();
      levels.emplace_back(words_, 0);
      for (size_t k = 0; k < frontier.size() && !open.empty(); k++) {
        if (k % 16 == 0) context_.poll();
        if (takers_.empty()) {
          findSuppliers(shares_[frontier[k]], unseen, open, add);
          continue;
        }
        const Set& takers = takersOf(frontier[k]);
        for (const int word : open) {
          add(word, unseen[word] & takers[word]);
          unseen[word] &= ~takers[word];
        }
        open.erase(std::remove_if(open.begin(), open.end(), [&](int word) { return unseen[word] == 0; }), open.end());
      }
    }
    return levels;
  }

  // As far as the takers are known, which spares `push` a look at every share of a tree that leads nowhere.
  void dropDeadEnds(std::vector<Set>& levels) {
    for (int word = 0; word < words_; word++) levels.back()[word] &= spare_[word];
    for (size_t level = levels.size() - 1; level-- > 0 && !takers_.empty();) {
      for (int bit = 0; bit < trees_; bit++) {
        if (has(levels[level], bit) && left_[bit] == 0 && !takers_[bit].empty() && !leadsTo(bit, levels[level + 1]))
          erase(levels[level], bit);
      }
    }
  }

  // Sends flow to `wanted` along one path down the levels. Dead ends leave their level.
  bool push(Share& wanted, std::vector<Set>& levels, std::vector<size_t>& cursor) {
    const auto sinkAt = [&](size_t step) -> Share& {
      return step == 0 ? wanted : shares_[path_[step - 1]][cursor[path_[step - 1]]];
    };
    for (path_.clear(); path_.empty() || left_[path_.back()] == 0;) {
      if (++steps_ % 4096 == 0) context_.poll();
      const size_t step = path_.size();
      if (step > 0 && (step == levels.size() || cursor[path_.back()] == shares_[path_.back()].size())) {
        erase(levels[step - 1], path_.back());
        path_.pop_back();
        continue;
      }
      const int bit = sinkAt(step).amount > 0 ? supplierIn(sinkAt(step), levels[step]) : -1;
      if (bit >= 0) {
        path_.push_back(bit);
      } else if (step == 0) {
        return false;
      } else {
        cursor[path_.back()]++;
      }
    }
    double amount = left_[path_.back()];
    for (size_t step = 0; step < path_.size(); step++) amount = std::min(amount, sinkAt(step).amount);
    for (size_t step = 0; step < path_.size(); step++) {
      Share& sink = sinkAt(step);
      sink.amount -= amount;
      shares_[path_[step]].push_back({sink.a, sink.b, amount});
      if (!takers_.empty()) takers_[path_[step]].clear();
    }
    spend(path_.back(), amount);
    return true;
  }

  const TightGraph& graph_;
  Context& context_;
  const int trees_, words_;
  std::vector<std::vector<Share>> shares_;
  std::vector<double> left_;
  Set spare_, everyTree_;
  // By tree, where they are known. With many trees and few sinks they would take more room than the flow, and none are
  // kept.
  std::vector<Set> takers_;
  std::vector<Share> unmet_;
  std::vector<int> path_;
  size_t steps_ = 0;
};

Partition partitionOf(const TightGraph& graph, const Hierarchy& hierarchy) {
  Partition partition{hierarchy.order, std::vector<int>(hierarchy.clusters.size()), {}};
  // Parents come before their children, so a gap keeps the first node that has a child begin there.
  for (auto child = graph.children.rbegin(); child != graph.children.rend(); ++child) {
    if (child->begin > 0) partition.depths[child->begin - 1] = child->node;
  }
  return partition;
}

}  // namespace

Verdict runMaxFlow(const TightGraph& graph, const Hierarchy& hierarchy, const std::vector<double>& supply,
                   double totalWeight, const std::vector<int>& wasScarce, Context& context) {
  const Reservation reservation(context, (3 * sizeof(Share) + sizeof(Arc)) * graph.sinks());
  context.statistics.maxFlows++;
  // If a few trees could not place their supply, the next to fail are mostly again among those with the fewest pairs.
  if (graph.words > 2 && !wasScarce.empty() && std::count(wasScarce.begin(), wasScarce.end(), 0) < kWordBits) {
    Flow poorest(graph, supply, kWordBits, context);
    poorest.fillGreedily(totalWeight);
    if (!poorest.augment()) {
      context.statistics.shortFlows++;
      return {poorest.scarceTrees(), {}, {}, {}};
    }
  }
  Flow flow(graph, supply, static_cast<int>(supply.size()), context);
  flow.fillGreedily(totalWeight);
  if (!flow.augment()) return {flow.scarceTrees(), {}, {}, {}};
  return {{},
          flow.isStronglyConnected() ? std::vector<int>(supply.size(), 0) : flow.classes(),
          flow.plan(static_cast<int>(hierarchy.order.size())),
          partitionOf(graph, hierarchy)};
}

}  // namespace tropical
