#include "trees/excess.h"

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "trees/tree_index.h"

namespace tropical {
namespace {

// A tile keeps this many columns, and looks further ones up each time.
constexpr size_t kMostColumns = 1 << 16;
// Nodes between two looks at the floor.
constexpr int kStep = 32;
// So many rows show how high each tree of a tile usually rises.
constexpr int kTrialRows = 8;

using Lanes = std::array<double, kPositionLanes>;

// Numbers the distinct pairs, and gives their taxa.
std::vector<uint32_t> numberPairs(uint32_t* nodes, size_t count) {
  std::vector<uint32_t> pairs, slots(1024, 0);  // a slot holds a number plus 1
  const auto slotOf = [&](uint32_t pair) -> uint32_t& {
    size_t at = pair * 0x9e3779b97f4a7c15u >> 32 & (slots.size() - 1);
    while (slots[at] && pairs[slots[at] - 1] != pair) at = (at + 1) & (slots.size() - 1);
    return slots[at];
  };
  for (uint32_t* node = nodes; node != nodes + count; node++) {
    if (2 * pairs.size() > slots.size()) {
      slots.assign(4 * slots.size(), 0);
      for (uint32_t number = 0; number < pairs.size(); number++) slotOf(pairs[number]) = number + 1;
    }
    uint32_t& slot = slotOf(*node);
    if (!slot) {
      pairs.push_back(*node);
      slot = static_cast<uint32_t>(pairs.size());
    }
    *node = slot - 1;
  }
  return pairs;
}

// The other trees. Each node is a gap, with the number of its pair.
struct Rows {
  int count, gaps;
  const double* heights;
  const uint32_t* numbers;
  std::vector<uint32_t> pairs;
  double rounding;  // more than a difference of heights can err by
};

// A pair's top is its greatest height in the tile, each tree less its offset. A row's floor is the least of its entries
// so far, each less the same offset. No node whose top, less its own height, is at or below the floor can raise an
// entry. That holds for any offsets, and rules out most where they make the entries alike.
class Tile {
 public:
  Tile(const TreeProblem& forest, const Rows& rows, Context& context)
      : forest_(forest),
        rows_(rows),
        context_(context),
        room_(std::min(rows.pairs.size(), kMostColumns)),
        columns_(context, (room_ + kStep) * kPositionLanes),
        reservation_(context, 12.0 * rows.pairs.size() + 8.0 * rows.count),
        floors_(rows.count, kInfinity),
        reaches_((rows.gaps + 63) / 64 * 64, -kInfinity) {}

  void fill(int from, double* out) {
    const size_t taxa = forest_.taxa;
    lanes_ = std::min(kPositionLanes, forest_.trees - from);
    index_.emplace(
        TreeProblem{lanes_, forest_.taxa, forest_.order + from * taxa, forest_.heights + from * (taxa - 1), nullptr},
        context_);
    kept_.clear();
    slots_.assign(rows_.pairs.size(), 0);
    // Spare lanes repeat the first.
    for (int i = 0; i < kPositionLanes; i++) roots_[i] = index_->height(i < lanes_ ? i : 0, 0, forest_.taxa - 1);
    setOffsets(roots_);
    Lanes sums{};
    for (int k = 0; k < rows_.count; k++) {
      if (k % 16 == 0) context_.poll();
      fillRow(k);
      std::copy_n(most_.begin(), lanes_, out + static_cast<size_t>(k) * forest_.trees + from);
      if (k >= kTrialRows) continue;
      for (int i = 0; i < kPositionLanes; i++) sums[i] += std::floor(most_[i] / kTrialRows);
      if (k == kTrialRows - 1) setOffsets(sums);
    }
  }

 private:
  double* columnAt(size_t slot) const { return columns_.data() + slot * kPositionLanes; }
  double topOf(const double* column) const {
    return context_.kernels.bestValue(column, offsets_.data(), kPositionLanes);
  }
  double floor() const {
    return -context_.kernels.bestValue(offsets_.data(), most_.data(), kPositionLanes) - rows_.rounding;
  }

  void setOffsets(const Lanes& offsets) {
    offsets_ = offsets;
    tops_.assign(rows_.pairs.size(), topOf(roots_.data()));
    for (const uint32_t pair : kept_) tops_[pair] = topOf(columnAt(slots_[pair]));
  }

  // Nodes go from the highest reach down, in bands. The first ends about where this row's floor was in the last tile.
  void fillRow(size_t row) {
    const double *heights = rows_.heights + row * rows_.gaps, *tops = tops_.data();
    const uint32_t* numbers = rows_.numbers + row * rows_.gaps;
    double* reaches = reaches_.data();
    for (int g = 0, gaps = rows_.gaps; g < gaps; g++) reaches[g] = tops[numbers[g]] - heights[g];
    most_.fill(-kInfinity);
    const double guess = floors_[floors_[row] < kInfinity || row == 0 ? row : row - 1];
    for (double low = error_ > 0 ? guess : -kInfinity, band = error_;; low -= band, band *= 1.5) {
      raiseAbove(low, numbers, heights);
      if (floor() >= low) break;
    }
    floors_[row] = floor();
    if (guess < kInfinity) error_ += (std::abs(floors_[row] - guess) + 1 - error_) / 16;
  }

  void raiseAbove(double low, const uint32_t* numbers, const double* heights) {
    const double* columns[kStep];
    double own[kStep];
    int taken = 0;
    double bound = std::max(low, floor());
    for (int from = 0; from < rows_.gaps; from += 64) {
      for (uint64_t mask = context_.kernels.maskAbove(&reaches_[from], bound); mask; mask &= mask - 1) {
        const int g = from + lowestBit(mask);
        reaches_[g] = -kInfinity;
        columns[taken] = column(numbers[g], taken);
        own[taken++] = heights[g];
        if (taken < kStep) continue;
        context_.kernels.raiseTile(most_.data(), columns, own, std::exchange(taken, 0));
        bound = std::max(low, floor());
      }
    }
    context_.kernels.raiseTile(most_.data(), columns, own, taken);
  }

  // The first kStep slots are for columns that are not kept.
  const double* column(uint32_t pair, int spare) {
    if (slots_[pair]) return columnAt(slots_[pair]);
    if (kept_.size() < room_) {
      slots_[pair] = static_cast<uint32_t>(kStep + kept_.size());
      kept_.push_back(pair);
    }
    double* column = columnAt(slots_[pair] ? slots_[pair] : spare);
    const uint32_t taxa = rows_.pairs[pair];
    index_->tileHeights(static_cast<Taxon>(taxa >> 16), static_cast<Taxon>(taxa), column);
    std::fill(column + lanes_, column + kPositionLanes, column[0]);
    tops_[pair] = topOf(column);
    return column;
  }

  const TreeProblem& forest_;
  const Rows& rows_;
  Context& context_;
  const size_t room_;
  Buffer<double> columns_;
  Reservation reservation_;
  std::optional<TreeIndex> index_;
  std::vector<uint32_t> slots_, kept_;
  std::vector<double> tops_, floors_;
  std::vector<double> reaches_;  // by node of the row in hand: its top less its height, until it is taken
  Lanes roots_{}, offsets_{}, most_{};
  double error_ = 0;  // of recent guesses
  int lanes_ = 0;
};

}  // namespace

// Each step closes a gap's right side or passes a gap, without the branch that a processor would guess wrong.
void listPairs(const Taxon* order, const double* heights, int taxa, uint32_t* pairs) {
  struct Open {
    double height;
    int gap;
    uint32_t least;  // of the taxa on its left
  };
  std::vector<Open> open(taxa + 1, {kInfinity, 0, 0});
  const auto pairOf = [](uint32_t a, uint32_t b) { return std::min(a, b) << 16 | std::max(a, b); };
  uint32_t least = order[0];
  int top = 0;
  for (int g = 0; g < taxa - 1;) {
    const Open last = open[top];
    const int closes = last.height < heights[g];
    const uint32_t mask = -closes, next = order[g + 1];
    pairs[g ^ ((g ^ last.gap) & mask)] = pairOf(least, last.least);
    open[top + 1] = {heights[g], g, least};
    least = next ^ ((next ^ std::min(least, last.least)) & mask);
    top += 1 - 2 * closes;
    g += 1 - closes;
  }
  for (; top > 0; least = std::min(least, open[top--].least)) pairs[open[top].gap] = pairOf(least, open[top].least);
}

void excesses(const TreeProblem& forest, const TreeProblem& others, double* out, Context& context) {
  const size_t taxa = forest.taxa, gaps = taxa - 1, nodes = others.trees * gaps;
  const Buffer<uint32_t> numbers(context, nodes);
  context.parallelFor(Stage::kExcess, others.trees, 10.0 * nodes, [&](int k) {
    listPairs(others.order + k * taxa, others.heights + k * gaps, forest.taxa, numbers.data() + k * gaps);
  });
  const Rows rows{others.trees,
                  static_cast<int>(gaps),
                  others.heights,
                  numbers.data(),
                  numberPairs(numbers.data(), nodes),
                  others.heights == forest.heights ? 0.0 : 1.0};
  const int tiles = (forest.trees + kPositionLanes - 1) / kPositionLanes;
  const double work = forest.trees * (6.0 * taxa + 0.25 * nodes);
  const int shares = std::min(tiles, context.threadsFor(work));
  context.parallelFor(Stage::kExcess, shares, work, [&](int share) {
    Context own(context, shares);
    Tile tile(forest, rows, own);
    for (int number = tiles * share / shares; number < tiles * (share + 1) / shares; number++)
      tile.fill(number * kPositionLanes, out);
  });
}

}  // namespace tropical
