// Which trees may supply which pairs at a given shift, without listing the arcs.
//
// A sink is two children of one node of the tree at that shift. A tree may supply it if the tree
// attains the node's height and has the two children in different subtrees there. Each child keeps
// the number of its subtree in every such tree, one bit a plane, so a sink's trees are an
// exclusive or. The trees with the fewest pairs to offer have the first bits.
#pragma once

#include "trees/tree_at.h"

namespace tropical {

using Word = uint64_t;
constexpr int kWordBits = 64;

class TightGraph {
 public:
  struct Node {
    int cluster;
    int firstChild, endChild;
    int planes;
  };
  struct Child {
    int node;
    int begin;  // in the hierarchy's order
    Taxon member;
    int size;
    size_t bits;  // in bits_
  };

  TightGraph(const Hierarchy& hierarchy, Context& context);
  double sinks() const;
  // Fills in the arcs, which takes far longer than the constructor.
  void connect(const TreeIndex& index, const Hierarchy& hierarchy, const Columns& columns, const double* shift);

  // The set of trees that may supply one sink, a word at a time.
  struct Suppliers {
    const Word *a, *b;
    int planes, words;
    Word operator[](int word) const {
      Word set = a[word] ^ b[word];
      for (int plane = 1; plane < planes; plane++) set |= a[plane * words + word] ^ b[plane * words + word];
      return set;
    }
    void addTo(Word* __restrict set, int count) const {
      for (int plane = 0; plane < planes; plane++) {
        for (int word = 0; word < count; word++) set[word] |= a[plane * words + word] ^ b[plane * words + word];
      }
    }
  };
  Suppliers suppliers(int a, int b) const {
    return {&bits_[children[a].bits], &bits_[children[b].bits], nodes[children[a].node].planes, words};
  }

  std::vector<Node> nodes;
  std::vector<Child> children;
  std::vector<int> treeOfBit;
  int words = 0;

 private:
  Context& context_;
  Reservation reservation_;
  std::vector<Word> bits_;
};

}  // namespace tropical
