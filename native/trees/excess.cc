#include "trees/excess.h"

#include <array>

#include "trees/tree_index.h"

namespace tropical {
namespace {

// A tile keeps this many columns, and looks further ones up each time.
constexpr size_t kMostColumns = 1 << 16;
// Nodes between two looks at whether the row can end.
constexpr int kStep = 32;

using Node = PairNode;

// Numbers the distinct pairs, and gives their taxa.
std::vector<uint32_t> numberPairs(Node* nodes, size_t count) {
  std::vector<uint32_t> pairs, slots(1024, 0);  // a slot holds a number plus 1
  const auto slotOf = [&](uint32_t pair) -> uint32_t& {
    size_t at = pair * 0x9e3779b97f4a7c15u >> 32 & (slots.size() - 1);
    while (slots[at] && pairs[slots[at] - 1] != pair) at = (at + 1) & (slots.size() - 1);
    return slots[at];
  };
  for (Node* node = nodes; node != nodes + count; node++) {
    if (2 * pairs.size() > slots.size()) {
      slots.assign(4 * slots.size(), 0);
      for (uint32_t number = 0; number < pairs.size(); number++) slotOf(pairs[number]) = number + 1;
    }
    uint32_t& slot = slotOf(node->pair);
    if (!slot) {
      pairs.push_back(node->pair);
      slot = static_cast<uint32_t>(pairs.size());
    }
    node->pair = slot - 1;
  }
  return pairs;
}

class Tile {
 public:
  Tile(const TreeIndex& index, const std::vector<uint32_t>& pairs, Context& context)
      : index_(index),
        pairs_(pairs),
        context_(context),
        room_(std::min(pairs.size(), kMostColumns)),
        columns_(context, (room_ + kStep) * kPositionLanes),
        reservation_(context, 4.0 * pairs.size()) {
    std::fill_n(columns_.data(), kStep * kPositionLanes, 0);
  }

  void moveTo(int from) {
    from_ = from;
    lanes_ = std::min(kPositionLanes, index_.trees - from);
    kept_ = 0;
    slots_.assign(pairs_.size(), 0);
    for (int i = 0; i < lanes_; i++) roots_[i] = index_.height(from + i, 0, index_.taxa - 1);
  }

  void row(const Node* nodes, int count, double* out) {
    std::array<double, kPositionLanes> most;
    most.fill(-kInfinity);
    for (int at = 0, step = 4; at < count; at += step, step = kStep) {
      int open = 0;
      for (int i = 0; i < lanes_; i++) open += roots_[i] - nodes[at].height > most[i];
      if (!open) break;
      const double* columns[kStep];
      double heights[kStep];
      const int taken = std::min(step, count - at);
      for (int k = 0; k < taken; k++) {
        columns[k] = column(nodes[at + k].pair, k);
        heights[k] = nodes[at + k].height;
      }
      context_.kernels.raiseTile(most.data(), columns, heights, taken);
    }
    std::copy_n(most.begin(), lanes_, out + from_);
  }

 private:
  // The first kStep slots are for columns that are not kept.
  const double* column(uint32_t pair, int spare) {
    if (slots_[pair]) return columns_.data() + size_t{slots_[pair]} * kPositionLanes;
    if (kept_ < room_) slots_[pair] = static_cast<uint32_t>(kStep + kept_++);
    double* column = columns_.data() + (slots_[pair] ? size_t{slots_[pair]} : spare) * kPositionLanes;
    std::fill(column + lanes_, column + kPositionLanes, 0);
    index_.tileHeights(static_cast<Taxon>(pairs_[pair] >> 16), static_cast<Taxon>(pairs_[pair]), from_, column);
    return column;
  }

  const TreeIndex& index_;
  const std::vector<uint32_t>& pairs_;
  Context& context_;
  const size_t room_;
  Buffer<double> columns_;
  Reservation reservation_;
  std::vector<uint32_t> slots_;
  std::array<double, kPositionLanes> roots_{};
  size_t kept_ = 0;
  int from_ = 0, lanes_ = 0;
};

}  // namespace

void listPairNodes(const Taxon* order, const double* heights, int taxa, PairNode* nodes) {
  std::vector<std::pair<double, Taxon>> open;  // a gap's height, and the least taxon on its left
  for (int g = 0; g < taxa; g++) {
    Taxon least = order[g];
    for (; !open.empty() && (g == taxa - 1 || open.back().first < heights[g]); open.pop_back()) {
      const auto [height, other] = open.back();
      *nodes++ = {height, uint32_t{std::min(least, other)} << 16 | std::max(least, other)};
      least = std::min(least, other);
    }
    if (g < taxa - 1) open.emplace_back(heights[g], least);
  }
}

void excesses(const TreeProblem& forest, const TreeProblem& others, double* out, Context& context) {
  const TreeIndex index(forest, context);
  const size_t taxa = forest.taxa, gaps = taxa - 1;
  const Buffer<Node> nodes(context, others.trees * gaps);
  context.parallelFor(Stage::kExcess, others.trees, 50.0 * others.trees * gaps, [&](int k) {
    Node* own = nodes.data() + k * gaps;
    listPairNodes(others.order + k * taxa, others.heights + k * gaps, forest.taxa, own);
    std::sort(own, own + gaps, [](const Node& a, const Node& b) { return a.height < b.height; });
  });
  const std::vector<uint32_t> pairs = numberPairs(nodes.data(), others.trees * gaps);
  const int tiles = static_cast<int>(index.stride / kPositionLanes);
  const double work = 0.25 * index.stride * others.trees * gaps;
  const int shares = std::min(tiles, context.threadsFor(work));
  context.parallelFor(Stage::kExcess, shares, work, [&](int share) {
    Context own(context, shares);
    Tile tile(index, pairs, own);
    for (int number = tiles * share / shares; number < tiles * (share + 1) / shares; number++) {
      tile.moveTo(number * kPositionLanes);
      for (int k = 0; k < others.trees; k++) {
        if (k % 64 == 0) own.poll();
        tile.row(nodes.data() + k * gaps, static_cast<int>(gaps), out + static_cast<size_t>(k) * forest.trees);
      }
    }
  });
}

}  // namespace tropical
