#include "trees/clades.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "runtime/buffer.h"

namespace tropical {
namespace {

constexpr size_t kBucketsPerTaxon = 16;
constexpr double kBytesPerClade = 140, kBytesPerNode = 12;
constexpr int kTreesPerTask = 32;

using Key = std::array<int, kKeyLanes>;

// A node's first leaf, and its last.
struct Range {
  uint16_t first, last;
};

// A node whose last leaf is still to come.
struct Open {
  double height;
  int first;
};

// Children first. Gives their number. Each step closes a node or passes a gap, without the branch that a processor
// would guess wrong half the time. `open` has taxa + 1 places.
template <typename HeightOf>
int listNodes(int taxa, HeightOf heightOf, Open* open, Range* nodes) {
  int count = 0, top = 0, first = 0;
  open[0] = {kInfinity, 0};
  for (int g = 0; g < taxa - 1;) {
    const double height = heightOf(g);
    const Open last = open[top];
    const int closes = last.height < height;
    nodes[count] = {static_cast<uint16_t>(last.first), static_cast<uint16_t>(g)};
    open[top + 1] = {height, first};
    count += closes;
    top += (last.height > height) - closes;
    g += 1 - closes;
    first = g ^ ((g ^ last.first) & -closes);
  }
  for (; top > 0; top--) nodes[count++] = {static_cast<uint16_t>(open[top].first), static_cast<uint16_t>(taxa - 1)};
  return count;
}

class Lister {
 public:
  Lister(const CladeProblem& problem, Context& context)
      : problem_(problem),
        context_(context),
        trees_(problem.forest.trees),
        taxa_(problem.forest.taxa),
        nodes_(context, trees_ * (taxa_ - 1)),
        reservation_(context, kBytesPerNode * trees_ * taxa_),
        counts_(trees_),
        sums_(taxa_ + 1) {}

  CladeList list() {
    findNodes();
    if (problem_.forest.weights) admitFrequent();
    list_.keys.assign(problem_.keys, problem_.keys + kKeyLanes * taxa_);
    list_.sizes.assign(taxa_, 1);
    list_.homes.assign(taxa_, 0);
    list_.offsets.push_back(0);
    list_.cladeOf.reserve(trees_ * (taxa_ - 1));
    list_.begins.reserve(trees_ * (taxa_ - 1));
    for (size_t tree = 0; tree < trees_; tree++) addTree(tree);
    return std::move(list_);
  }

 private:
  void findNodes() {
    const int tasks = static_cast<int>((trees_ + kTreesPerTask - 1) / kTreesPerTask), taxa = problem_.forest.taxa;
    context_.parallelFor(Stage::kClades, tasks, 10.0 * trees_ * taxa_, [&](int task) {
      std::vector<Open> open(taxa_ + 1);
      for (size_t tree = task * kTreesPerTask; tree < std::min<size_t>(trees_, (task + 1) * kTreesPerTask); tree++) {
        const size_t at = tree * (taxa_ - 1);
        const auto byLevel = [&](int g) -> double { return -problem_.levels[at + g]; };
        const auto byHeight = [&](int g) { return problem_.forest.heights[at + g]; };
        counts_[tree] = problem_.levels ? listNodes(taxa, byLevel, open.data(), nodes_.data() + at)
                                        : listNodes(taxa, byHeight, open.data(), nodes_.data() + at);
      }
    });
  }

  // Finds the key of the leaves before each place, and gives the tree's nodes.
  const Range* load(size_t tree) {
    if (tree % 16 == 0) context_.poll();
    const Taxon* order = problem_.forest.order + tree * taxa_;
    const int* keys = problem_.keys;
    Key* sums = sums_.data() + 1;
    uint64_t low = 0, high = 0;
    for (size_t p = 0, taxa = taxa_; p < taxa; p++) {
      uint64_t key[2];
      std::memcpy(key, keys + kKeyLanes * order[p], sizeof key);
      const uint64_t sum[2] = {low ^= key[0], high ^= key[1]};
      std::memcpy(sums + p, sum, sizeof sum);
    }
    return nodes_.data() + tree * (taxa_ - 1);
  }

  int lane(Range node, int lane) const { return sums_[node.first][lane] ^ sums_[node.last + 1][lane]; }

  void admitFrequent() {
    size_t count = 1;
    while (count < kBucketsPerTaxon * taxa_) count *= 2;
    std::vector<double> buckets(count, 0);
    const double* weights = problem_.forest.weights;
    for (size_t tree = 0; tree < trees_; tree++) {
      const Range* nodes = load(tree);
      for (int k = 0; k < counts_[tree]; k++) buckets[lane(nodes[k], 0) & (count - 1)] += weights[tree];
    }
    const double total = std::accumulate(weights, weights + trees_, 0.0);
    admits_.clear();
    for (const double weight : buckets) admits_.push_back(2 * weight >= total);
  }

  // Where the key is, or would go.
  int& slotOf(const int* key) {
    size_t at = key[0] & (slots_.size() - 1);
    while (slots_[at] && std::memcmp(&list_.keys[size_t{kKeyLanes} * slots_[at]], key, sizeof(Key)) != 0)
      at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  // For the clades of one more tree.
  void makeRoom() {
    const size_t count = list_.sizes.size();
    size_t size = std::max<size_t>(slots_.size(), 1024);
    while (size < 4 * (count + taxa_)) size *= 2;
    if (size == slots_.size()) return;
    reservation_.grow(kBytesPerClade / 4 * static_cast<double>(size - slots_.size()));
    slots_.assign(size, 0);
    for (size_t clade = taxa_; clade < count; clade++) slotOf(&list_.keys[kKeyLanes * clade]) = static_cast<int>(clade);
  }

  void addTree(size_t tree) {
    makeRoom();
    const Range* nodes = load(tree);
    for (const Range* node = nodes; node != nodes + counts_[tree]; node++) {
      if (!admits_[lane(*node, 0) & (admits_.size() - 1)]) continue;
      const Key key{lane(*node, 0), lane(*node, 1), lane(*node, 2), lane(*node, 3)};
      int& slot = slotOf(key.data());
      if (!slot) {
        slot = static_cast<int>(list_.sizes.size());
        list_.keys.insert(list_.keys.end(), key.begin(), key.end());
        list_.sizes.push_back(static_cast<uint16_t>(node->last + 1 - node->first));
        list_.homes.push_back(static_cast<int>(tree * taxa_ + node->first));
      }
      list_.cladeOf.push_back(slot);
      list_.begins.push_back(node->first);
    }
    list_.offsets.push_back(static_cast<int>(list_.cladeOf.size()));
  }

  const CladeProblem& problem_;
  Context& context_;
  const size_t trees_, taxa_;
  Buffer<Range> nodes_;  // [tree][taxa - 1], of which each tree uses counts_[tree]
  Reservation reservation_;
  std::vector<int> counts_;
  std::vector<Key> sums_;
  std::vector<uint8_t> admits_{1};
  std::vector<int> slots_;  // open addressing; 0, which is a taxon's number, marks a free slot
  CladeList list_;
};

}  // namespace

CladeList listClades(const CladeProblem& problem, Context& context) { return Lister(problem, context).list(); }

}  // namespace tropical
