#include "max_flow.h"

#include "closure.h"

namespace tropical {
namespace {

using Set = std::vector<Word>;

int lowestBit(Word word) {
  const Word bit = word & (0 - word);
  return floorLog2(static_cast<uint32_t>(bit | bit >> 32)) + (bit >> 32 ? 32 : 0);
}
void insert(Set& set, int rank) { set[rank / kWordBits] |= Word{1} << rank % kWordBits; }
void erase(Set& set, int rank) { set[rank / kWordBits] &= ~(Word{1} << rank % kWordBits); }
bool has(const Set& set, int rank) { return set[rank / kWordBits] >> rank % kWordBits & 1; }

// An amount at the sink of children a and b.
struct Share {
  int a, b;
  double amount;
};

// Trees go by their rank in the graph.
class Flow {
 public:
  Flow(const TightGraph& graph, const std::vector<double>& supply, Context& context)
      : graph_(graph),
        context_(context),
        trees_(static_cast<int>(supply.size())),
        shares_(trees_),
        spare_(graph.words) {
    for (int rank = 0; rank < trees_; rank++) {
      left_.push_back(supply[graph.treeOfRank[rank]]);
      insert(spare_, rank);
    }
    everyTree_ = spare_;
  }

  // Lower nodes and neighbouring children go first: they have the fewest suppliers.
  void fillGreedily(double totalWeight) {
    int firstWord = 0;
    for (auto node = graph_.nodes.rbegin(); node != graph_.nodes.rend(); ++node) {
      for (int apart = 1; apart < node->endChild - node->firstChild; apart++) {
        if (apart % 16 == 0) context_.poll();
        for (int a = node->firstChild, b = a + apart; b < node->endChild; a++, b++) {
          Share wanted{a, b, totalWeight * graph_.children[a].size * graph_.children[b].size};
          while (firstWord < graph_.words && spare_[firstWord] == 0) firstWord++;
          for (int rank = 0; wanted.amount > 0 && (rank = supplierIn(wanted, spare_, firstWord)) >= 0;) {
            const double amount = std::min(wanted.amount, left_[rank]);
            shares_[rank].push_back({a, b, amount});
            wanted.amount -= amount;
            spend(rank, amount);
          }
          if (wanted.amount > 0) unmet_.push_back(wanted);
        }
      }
    }
  }

  // Dinic's phases. Tells whether all demand is met.
  bool augment() {
    while (!unmet_.empty()) {
      std::vector<Set> levels = levelsFrom(unmet_);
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
  bool isStronglyConnected() const {
    Set reached = reachedFrom(shares_[0]);
    if (reached != everyTree_) return false;
    reached.assign(graph_.words, 0);
    insert(reached, 0);
    for (bool grew = true; grew && reached != everyTree_;) {
      grew = false;
      for (int rank = trees_ - 1; rank > 0; rank--) {
        if (has(reached, rank)) continue;
        if (rank % 16 == 0) context_.poll();
        const auto leadsThere = [&](const Share& share) { return share.amount > 0 && supplierIn(share, reached) >= 0; };
        if (std::none_of(shares_[rank].begin(), shares_[rank].end(), leadsThere)) continue;
        insert(reached, rank);
        grew = true;
      }
    }
    return reached == everyTree_;
  }

  // The strong components of that relation, by tree. Flow is only ever handed to a later one.
  std::vector<int> classes() const {
    const Reservation reservation(context_, sizeof(Word) * static_cast<double>(trees_) * graph_.words);
    std::vector<Set> takers(trees_, Set(graph_.words, 0));
    context_.parallelFor(trees_, graph_.sinks() * graph_.words, [&](int rank) {
      for (const Share& share : shares_[rank]) {
        if (share.amount == 0) continue;
        const auto suppliers = graph_.suppliers(share.a, share.b);
        for (int word = 0; word < graph_.words; word++) takers[rank][word] |= suppliers[word];
      }
    });
    std::vector<int> byRank, byTree(trees_);
    strongComponents(
        trees_, [&](int from, int to) { return has(takers[from], to); }, byRank, context_);
    for (int rank = 0; rank < trees_; rank++) byTree[graph_.treeOfRank[rank]] = byRank[rank];
    return byTree;
  }

  Plan plan(const Columns& columns) const {
    Plan plan;
    for (int rank = 0; rank < trees_; rank++) {
      const int tree = graph_.treeOfRank[rank];
      for (const Share& share : shares_[rank]) {
        const int cluster = graph_.nodes[graph_.children[share.a].node].cluster;
        if (plan.empty() || plan.back().source != tree || plan.back().sink != cluster) {
          plan.push_back({tree, cluster, columns[cluster][tree], 0});
        }
        plan.back().amount += share.amount;
      }
    }
    return plan;
  }

  // The sinks' side of a minimum cut, by tree.
  std::vector<int> scarceTrees() const {
    const Set reached = reachedFrom(unmet_);
    std::vector<int> scarce(trees_);
    for (int rank = 0; rank < trees_; rank++) scarce[graph_.treeOfRank[rank]] = has(reached, rank);
    return scarce;
  }

 private:
  Set reachedFrom(const std::vector<Share>& sinks) const {
    Set reached(graph_.words, 0);
    for (const Set& level : levelsFrom(sinks)) {
      for (int word = 0; word < graph_.words; word++) reached[word] |= level[word];
    }
    return reached;
  }

  int supplierIn(const Share& sink, const Set& set, int firstWord = 0) const {
    const auto suppliers = graph_.suppliers(sink.a, sink.b);
    for (int word = firstWord; word < graph_.words; word++) {
      const Word found = set[word] ? set[word] & suppliers[word] : 0;
      if (found) return word * kWordBits + lowestBit(found);
    }
    return -1;
  }

  void spend(int rank, double amount) {
    if ((left_[rank] -= amount) == 0) erase(spare_, rank);
  }

  // Level 0 may supply `sinks`; each later level may take over flow from the one before.
  std::vector<Set> levelsFrom(const std::vector<Share>& sinks) const {
    std::vector<Set> levels;
    Set unseen = everyTree_;
    std::vector<int> open(graph_.words), frontier, found;  // `open` lists the words of `unseen` that are not 0
    for (int word = 0; word < graph_.words; word++) open[word] = word;
    const auto visit = [&](const std::vector<Share>& shares) {
      for (size_t k = 0; k < shares.size() && !open.empty(); k++) {
        if (k % 4096 == 0) context_.poll();
        if (shares[k].amount == 0) continue;
        const auto suppliers = graph_.suppliers(shares[k].a, shares[k].b);
        for (size_t at = open.size(); at-- > 0;) {
          const int word = open[at];
          Word fresh = unseen[word] & suppliers[word];
          if (!fresh) continue;
          levels.back()[word] |= fresh;
          if ((unseen[word] &= ~fresh) == 0) {
            open[at] = open.back();
            open.pop_back();
          }
          for (; fresh; fresh &= fresh - 1) found.push_back(word * kWordBits + lowestBit(fresh));
        }
      }
    };
    levels.emplace_back(graph_.words, 0);
    visit(sinks);
    while (!found.empty() && !open.empty()) {
      frontier.swap(found);
      found.clear();
      levels.emplace_back(graph_.words, 0);
      for (const int rank : frontier) visit(shares_[rank]);
    }
    return levels;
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
      const int rank = sinkAt(step).amount > 0 ? supplierIn(sinkAt(step), levels[step]) : -1;
      if (rank >= 0) {
        path_.push_back(rank);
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
    }
    spend(path_.back(), amount);
    return true;
  }

  const TightGraph& graph_;
  Context& context_;
  const int trees_;
  std::vector<std::vector<Share>> shares_;
  std::vector<double> left_;
  Set spare_, everyTree_;
  std::vector<Share> unmet_;
  std::vector<int> path_;
  size_t steps_ = 0;
};

}  // namespace

Verdict certify(const TightGraph& graph, const Columns& columns, const std::vector<double>& supply, double totalWeight,
                Context& context) {
  const Reservation reservation(context, 2 * sizeof(Share) * graph.sinks());
  context.statistics.maxFlows++;
  Flow flow(graph, supply, context);
  flow.fillGreedily(totalWeight);
  if (!flow.augment()) return {false, flow.scarceTrees(), {}};
  return {true, flow.isStronglyConnected() ? std::vector<int>(supply.size(), 0) : flow.classes(), flow.plan(columns)};
}

}  // namespace tropical
