// The nodes of one tree at a time, each with the key of its clade.
#pragma once

#include <array>
#include <cstring>

#include "trees/clades.h"

namespace tropical {

using Key = std::array<int, kKeyLanes>;

// A node's first leaf, and its last.
struct Range {
  uint16_t first, last;
};

// A node whose last leaf is still to come.
struct Open {
  int64_t height;
  int first;
};

// Children first. Gives their number. Each step closes a node or passes a gap, without the branch that a processor
// would guess wrong half the time. `open` has taxa + 1 places.
template <typename HeightOf>
int listNodes(int taxa, HeightOf heightOf, Open* open, Range* nodes) {
  int count = 0, top = 0, first = 0;
  open[0] = {INT64_MAX, 0};
  for (int g = 0; g < taxa - 1;) {
    const int64_t height = heightOf(g);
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

struct Node {
  Key key;
  Range range;
};

// Finds the nodes of one tree at a time.
class Walker {
 public:
  explicit Walker(const CladeProblem& problem)
      : problem_(problem), taxa_(problem.forest.taxa), open_(taxa_ + 1), ranges_(taxa_), sums_(taxa_ + 1) {}

  // Gives their number.
  int load(size_t tree) {
    const Taxon* order = problem_.forest.order + tree * taxa_;
    const int* keys = problem_.keys;
    Key* sums = sums_.data() + 1;
    uint64_t low = 0, high = 0;
    for (int p = 0, taxa = taxa_; p < taxa; p++) {
      uint64_t key[2];
      std::memcpy(key, keys + kKeyLanes * order[p], sizeof key);
      const uint64_t sum[2] = {low ^= key[0], high ^= key[1]};
      std::memcpy(sums + p, sum, sizeof sum);
    }
    const size_t at = tree * (taxa_ - 1);
    const auto byLevel = [&](int g) -> int64_t { return -problem_.levels[at + g]; };
    // No height is negative, so they are in the order of their bits, which are quicker to compare.
    const auto byHeight = [&](int g) {
      int64_t bits;
      std::memcpy(&bits, problem_.forest.heights + at + g, sizeof bits);
      return bits;
    };
    return problem_.levels ? listNodes(taxa_, byLevel, open_.data(), ranges_.data())
                           : listNodes(taxa_, byHeight, open_.data(), ranges_.data());
  }

  Node node(int k) const {
    const Key &before = sums_[ranges_[k].first], &after = sums_[ranges_[k].last + 1];
    return {{before[0] ^ after[0], before[1] ^ after[1], before[2] ^ after[2], before[3] ^ after[3]}, ranges_[k]};
  }

 private:
  const CladeProblem& problem_;
  const int taxa_;
  std::vector<Open> open_;
  std::vector<Range> ranges_;
  std::vector<Key> sums_;  // the key of the leaves before each place
};

inline double walkingWork(const CladeProblem& problem, size_t trees) { return 15.0 * trees * problem.forest.taxa; }

// Calls visit(share, tree, walker, its number of nodes), on a thread for each share.
template <typename Visit>
void walkTrees(const CladeProblem& problem, size_t from, size_t to, int shares, Context& context, Visit visit) {
  context.parallelFor(Stage::kClades, shares, walkingWork(problem, to - from), [&](int share) {
    Walker walker(problem);
    for (size_t tree = from + (to - from) * share / shares; tree < from + (to - from) * (share + 1) / shares; tree++) {
      if (tree % 16 == 0) context.poll();
      visit(share, tree, walker, walker.load(tree));
    }
  });
}

}  // namespace tropical
