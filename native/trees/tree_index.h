// Step 1: the height of any set's common ancestor in every tree, as a range maximum over gaps.
#pragma once

#include <algorithm>

#include "runtime/buffer.h"

namespace tropical {

// The first and last position of a set of taxa in each tree.
struct Span {
  explicit Span(size_t stride) : first(stride), last(stride) {}
  std::vector<uint16_t> first;
  std::vector<uint16_t> last;
};

class SharedColumns;

class TreeIndex {
 public:
  // Checks that each order is a permutation and each height a whole number in range.
  TreeIndex(const TreeProblem& problem, Context& context);
  // Some trees of `whole`, whose tables it shares and which must outlive it.
  TreeIndex(const TreeIndex& whole, std::vector<int> members, Context& context, SharedColumns* shared = nullptr);

  int position(Taxon taxon, int tree) const { return positions_.data()[taxon * stride + tree]; }
  const Taxon* order(int tree) const { return order_ + static_cast<size_t>(ids_[tree]) * taxa; }
  const double* gapHeights(int tree) const { return tables_.heights + ids_[tree] * tables_.gaps; }

  // The height of the common ancestor of the leaves at positions first < last.
  double height(int tree, int first, int last) const { return kernels_.rangeHeight(tables_, ids_[tree], first, last); }
  // The same for `count` of the trees. Their numbers are written over.
  void heights(int* some, int count, const uint16_t* first, const uint16_t* last, double* out) const {
    RangeTables tables = tables_;
    for (int k = 0; k < count; k++) some[k] = ids_[some[k]];
    tables.ids = some;
    kernels_.rangeHeights(tables, count, first, last, out);
  }
  // The first gap of height `top`, which is the greatest between the two positions.
  int firstGapAt(int tree, int first, int last, double top) const;
  // A highest gap between two positions. Of several it takes one near the middle, so that
  // polytomies are halved rather than peeled.
  int highestGap(int tree, int first, int last) const;

  void span(const Taxon* members, int count, Span& out) const {
    kernels_.span(positions_.data(), stride, members, count, out.first.data(), out.last.data());
  }
  void join(const Span& a, const Span& b, Span& out) const;
  void heights(const Span& span, double* out) const {
    kernels_.rangeHeights(tables_, trees, span.first.data(), span.last.data(), out);
  }

  // The same for a set of taxa, if the shared columns have it or can take it.
  bool sharedHeights(const Taxon* members, int count, double* out) const;

  // The height of two taxa's common ancestor, in an index of at most kPositionLanes trees.
  void tileHeights(Taxon a, Taxon b, double* out) const;

  const int trees;
  const int taxa;
  const size_t stride;

 private:
  void indexTrees(int from, int to);

  const Kernels& kernels_;
  const Taxon* order_;
  std::vector<int> ids_;
  RangeTables tables_;
  Buffer<uint16_t> positions_;  // [taxon][tree]
  Buffer<double> highest_;
  SharedColumns* shared_ = nullptr;
};

}  // namespace tropical
