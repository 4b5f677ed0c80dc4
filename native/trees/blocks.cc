#include "trees/blocks.h"

#include <cmath>

namespace tropical {

namespace {
constexpr double kPenalty = 0.5;
// A block's share of the basis, the candidate list and the plan.
constexpr double kBytesPerBlock = 300;

bool isWhole(double profit) { return static_cast<double>(static_cast<int64_t>(profit)) == profit; }
}  // namespace

Blocks::Blocks(const TreeIndex& index, const Hierarchy& hierarchy, double totalWeight, Columns& columns,
               Context& context)
    : index_(index),
      totalWeight_(totalWeight),
      columns_(columns),
      context_(context),
      reservation_(context),
      members_(hierarchy.order) {
  const int trees = index.trees;
  const std::vector<double> leaf(trees, -1);
  for (int id = 0; id < static_cast<int>(hierarchy.clusters.size()); id++) {
    const Cluster& cluster = hierarchy.clusters[id];
    blocks_.push_back({{static_cast<size_t>(cluster.begin), cluster.middle - cluster.begin},
                       {static_cast<size_t>(cluster.middle), cluster.end - cluster.middle},
                       1,
                       -1});
    // In preorder the children's columns are still whole.
    const double* a = hierarchy.left(id) < 0 ? leaf.data() : columns[hierarchy.left(id)];
    const double* b = hierarchy.right(id) < 0 ? leaf.data() : columns[hierarchy.right(id)];
    double* column = columns[id];
    const double supplied = column[cluster.supplier];
    for (int i = 0; i < trees; i++) column[i] += (a[i] > b[i] ? a[i] : b[i]) < column[i] ? 0 : -kPenalty;
    column[cluster.supplier] = supplied;
  }
}

std::vector<double> Blocks::demands() const {
  std::vector<double> all;
  for (int sink = 0; sink < count(); sink++) all.push_back(demand(sink));
  return all;
}

Partition Blocks::partition(const Hierarchy& hierarchy, Plan& plan) const {
  const int gaps = index_.taxa - 1;
  const auto sinkOf = [&](int block) { return block < gaps ? hierarchy.clusters[block].middle - 1 : block; };
  Partition partition{hierarchy.order, std::vector<int>(gaps), cuts_};
  for (int id = 0; id < gaps; id++) partition.depths[sinkOf(id)] = id;
  for (size_t at = 0; at < cuts_.size(); at += 4) partition.cuts[at] = sinkOf(cuts_[at]);
  for (Arc& arc : plan) arc.sink = sinkOf(arc.sink);
  return partition;
}

void Blocks::dropPenalty() {
  constexpr double kRounder = 6755399441055744.0;  // adding 1.5 * 2^52 rounds to a whole number
  penalised_ = false;
  const int trees = index_.trees;
  context_.parallelFor(Stage::kPenalty, count(), 0.5 * trees * count(), [&](int sink) {
    double* column = columns_[sink];
    for (int i = 0; i < trees; i++) column[i] = column[i] + kPenalty / 2 + kRounder - kRounder;
  });
}

// Exact unless a member of A and a member of B meet below the block's ancestor. If any do, two
// that are neighbours in the tree's order do.
bool Blocks::isExact(const Block& block, int tree) {
  places_.clear();
  for (int k = 0; k < block.a.count; k++) places_.push_back(2 * index_.position(members_[block.a.begin + k], tree));
  for (int k = 0; k < block.b.count; k++) places_.push_back(2 * index_.position(members_[block.b.begin + k], tree) + 1);
  const auto [least, most] = std::minmax_element(places_.begin(), places_.end());
  const int first = *least / 2, last = *most / 2;
  const double top = index_.height(tree, first, last);
  const int gap = index_.highestGap(tree, first, last);
  const bool tied = (gap > first && index_.height(tree, first, gap) == top) ||
                    (gap + 1 < last && index_.height(tree, gap + 1, last) == top);
  if (!tied) {
    const auto flipped = [&](int place) { return (place / 2 > gap) != (place % 2 == 1); };
    return std::all_of(places_.begin(), places_.end(),
                       [&](int place) { return flipped(place) == flipped(places_[0]); });
  }
  std::sort(places_.begin(), places_.end());
  for (size_t k = 1; k < places_.size(); k++) {
    const int before = places_[k - 1], after = places_[k];
    if (before % 2 != after % 2 && index_.height(tree, before / 2, after / 2) != top) return false;
  }
  return true;
}

// The members at positions first to last, and the others.
std::pair<Blocks::Side, Blocks::Side> Blocks::divide(Side side, int tree, int first, int last) {
  const size_t begin = members_.size();
  members_.resize(begin + side.count);
  size_t low = begin, high = members_.size();
  for (int k = 0; k < side.count; k++) {
    const Taxon taxon = members_[side.begin + k];
    const int position = index_.position(taxon, tree);
    members_[position >= first && position <= last ? low++ : --high] = taxon;
  }
  const int inside = static_cast<int>(low - begin);
  if (inside > 0 && inside < side.count) {
    reservation_.grow(2.0 * sizeof(Taxon) * side.count);
    return {{begin, inside}, {low, side.count - inside}};
  }
  members_.resize(begin);
  return {{side.begin, inside}, {side.begin, side.count - inside}};
}

// Follows isExact(block, tree) == false, which leaves the members' positions in places_.
Blocks::Cut Blocks::cut(int sink, int tree) {
  const Block block = blocks_[sink];
  const int size = static_cast<int>(places_.size());
  // Descend into the larger child until enough is left behind. One step is the usual cut at the
  // common ancestor; more steps get down a ladder in logarithmically many rounds.
  int first = 0, last = 0, inside = size;
  if (block.peel == 1) {
    const auto [least, most] = std::minmax_element(places_.begin(), places_.end());
    first = *least / 2;
    last = index_.highestGap(tree, first, *most / 2);
    inside =
        static_cast<int>(std::count_if(places_.begin(), places_.end(), [&](int place) { return place / 2 <= last; }));
  } else {
    std::sort(places_.begin(), places_.end());
    context_.statistics.multiStepCuts++;
    auto low = places_.begin(), high = places_.end();
    do {
      const int gap = index_.highestGap(tree, *low / 2, *(high - 1) / 2);
      const auto middle = std::upper_bound(low, high, 2 * gap + 1);
      (middle - low > high - middle ? high : low) = middle;
      inside = static_cast<int>(high - low);
    } while (inside > 1 && size - inside < std::min(block.peel, size / 2));
    first = *low / 2;
    last = *(high - 1) / 2;
  }
  cuts_.insert(cuts_.end(), {sink, tree, first, last});
  const bool lopsided = std::min(inside, size - inside) * 8 < size;
  const auto [aInside, aOutside] = divide(block.a, tree, first, last);
  const auto [bInside, bOutside] = divide(block.b, tree, first, last);
  Cut result{sink, count(), 0};
  for (const Side a : {aInside, aOutside}) {
    for (const Side b : {bInside, bOutside}) {
      if (a.count == 0 || b.count == 0) continue;
      const bool isBulk = lopsided && 2 * (a.count + b.count) > size && tree == block.cutBy;
      const Block part{a, b, isBulk ? std::min(2 * block.peel, kMaxTaxa) : 1, tree};
      if (result.parts++ == 0) {
        blocks_[sink] = part;
      } else {
        blocks_.push_back(part);
      }
    }
  }
  reservation_.grow(kBytesPerBlock * (result.parts - 1));
  return result;
}

void Blocks::fillColumns(const std::vector<int>& sinks) {
  constexpr int kBatch = 16;
  const int trees = index_.trees;
  const int total = static_cast<int>(sinks.size());
  columns_.ensure(blocks_.size());
  context_.parallelFor(Stage::kColumns, (total + kBatch - 1) / kBatch, 5.0 * trees * total, [&](int batch) {
    Span a(index_.stride), b(index_.stride), both(index_.stride);
    std::vector<double> between(trees);
    std::vector<uint16_t> apart(trees);
    for (int k = batch * kBatch; k < std::min(total, (batch + 1) * kBatch); k++) {
      const Block& block = blocks_[sinks[k]];
      double* column = columns_[sinks[k]];
      index_.span(&members_[block.a.begin], block.a.count, a);
      index_.span(&members_[block.b.begin], block.b.count, b);
      index_.join(a, b, both);
      index_.heights(both, column);
      if (!penalised_ || block.a.count + block.b.count == 2) continue;
      // An arc is surely exact if the sides lie apart, with the ancestor between them.
      for (int i = 0; i < trees; i++) {
        const uint16_t from = std::min(a.last[i], b.last[i]), to = std::max(a.first[i], b.first[i]);
        apart[i] = from < to;
        both.first[i] = from < to ? from : 0;
        both.last[i] = from < to ? to : 1;
      }
      index_.heights(both, between.data());
      for (int i = 0; i < trees; i++) column[i] += apart[i] & (between[i] == column[i]) ? 0 : -kPenalty;
    }
  });
}

// Each step empties an arc or fills a part, so the plan stays a forest.
void Blocks::handOver(const Cut& cut, const Arc* arcs, const Arc* end, Plan& plan) const {
  double wanted[4];
  for (int k = 0; k < cut.parts; k++) wanted[k] = demand(cut.part(k));
  for (; arcs != end; arcs++) {
    for (double left = arcs->amount; left > 0;) {
      int best = -1;
      for (int k = 0; k < cut.parts; k++) {
        if (wanted[k] == 0) continue;
        if (best < 0 || columns_[cut.part(k)][arcs->source] > columns_[cut.part(best)][arcs->source]) best = k;
      }
      if (best < 0) throw Failure("INTERNAL", "a block has more flow than demand");
      const double amount = std::min(left, wanted[best]);
      plan.push_back({arcs->source, cut.part(best), 0, amount});
      left -= amount;
      wanted[best] -= amount;
    }
  }
}

bool Blocks::split(Plan& plan) {
  std::vector<char> doubted(blocks_.size(), !penalised_);
  for (const Arc& arc : plan) doubted[arc.sink] |= !isWhole(arc.profit);
  const auto sure = std::stable_partition(plan.begin(), plan.end(), [&](const Arc& arc) { return !doubted[arc.sink]; });
  Plan arcs(sure, plan.end());
  plan.erase(sure, plan.end());
  std::stable_sort(arcs.begin(), arcs.end(),
                   [](const Arc& x, const Arc& y) { return x.sink != y.sink ? x.sink < y.sink : x.amount > y.amount; });

  struct Pending {
    Cut cut;
    size_t begin, end;
  };
  std::vector<Pending> pending;
  std::vector<int> parts;
  for (size_t begin = 0, end = 0; begin < arcs.size(); begin = end) {
    if (pending.size() % 16 == 0) context_.poll();
    const int sink = arcs[begin].sink;
    while (end < arcs.size() && arcs[end].sink == sink) end++;
    size_t offender = begin;
    for (; offender < end; offender++) {
      const Arc& arc = arcs[offender];
      if (penalised_ && isWhole(arc.profit)) continue;
      if (!isExact(blocks_[sink], arc.source)) break;
      columns_[sink][arc.source] = std::ceil(arc.profit);
    }
    if (offender == end) {
      plan.insert(plan.end(), arcs.begin() + begin, arcs.begin() + end);
      continue;
    }
    std::swap(arcs[begin], arcs[offender]);
    pending.push_back({cut(sink, arcs[begin].source), begin, end});
    for (int k = 0; k < pending.back().cut.parts; k++) parts.push_back(pending.back().cut.part(k));
  }
  fillColumns(parts);
  for (const Pending& entry : pending) handOver(entry.cut, arcs.data() + entry.begin, arcs.data() + entry.end, plan);
  context_.statistics.splits += static_cast<double>(pending.size());
  return !pending.empty();
}

}  // namespace tropical
