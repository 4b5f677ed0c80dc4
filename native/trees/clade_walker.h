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
    const auto byLevel = [&](int g) -> double { return -problem_.levels[at + g]; };
    const auto byHeight = [&](int g) { return problem_.forest.heights[at + g]; };
    return problem_.levels ? listNodes(taxa_, byLevel, open_.data(), ranges_.data())
                           : listNodes(taxa_, byHeight, open_.data(), ranges_.data());
  }

  int lane(int node, int lane) const { return sums_[ranges_[node].first][lane] ^ sums_[ranges_[node].last + 1][lane]; }
  Node node(int k) const { return {{lane(k, 0), lane(k, 1), lane(k, 2), lane(k, 3)}, ranges_[k]}; }

 private:
  const CladeProblem& problem_;
  const int taxa_;
  std::vector<Open> open_;
  std::vector<Range> ranges_;
  std::vector<Key> sums_;  // the key of the leaves before each place
};

}  // namespace tropical
