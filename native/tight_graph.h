// Which trees may supply which pairs at a given shift, without listing the arcs.
//
// A sink is two children of one node of the tree at that shift. A tree may supply it if the tree
// attains the node's height and has the two children in different subtrees there. Each child keeps
// the number of its subtree in every such tree, one bit a plane, so a sink's trees are an
// exclusive or. Bits stand for trees in order of rank: those with the fewest pairs come first.
#pragma once

#include "tree_at.h"

namespace tropical {

using Word = uint32_t;
constexpr int kWordBits = 32;

class TightGraph {
 public:
  struct Node {
    int cluster;
    int firstChild, endChild;
    int planes;
  };
  struct Child {
    int node;
    Taxon member;
    int size;
    size_t bits;  // in bits_
  };

  TightGraph(const Hierarchy& hierarchy, Context& context);
  double sinks() const;
  // Fills in the arcs, which takes far longer than the constructor.
  void connect(const TreeIndex& index, const Hierarchy& hierarchy, const Columns& columns, const double* shift);

  // One word of the set of trees that may supply the sink of children a and b.
  Word suppliers(int a, int b, int word) const {
    const Word* x = &bits_[children[a].bits + word];
    const Word* y = &bits_[children[b].bits + word];
    Word set = *x ^ *y;
    for (int plane = nodes[children[a].node].planes - 1; plane > 0; plane--) set |= x[plane * words] ^ y[plane * words];
    return set;
  }

  std::vector<Node> nodes;
  std::vector<Child> children;
  std::vector<int> treeOfRank;
  int words = 0;

 private:
  Context& context_;
  Reservation reservation_;
  std::vector<Word> bits_;
};

}  // namespace tropical
