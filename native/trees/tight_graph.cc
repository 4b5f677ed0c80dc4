#include "trees/tight_graph.h"

#include <numeric>

namespace tropical {

TightGraph::TightGraph(const Hierarchy& hierarchy, Context& context) : context_(context), reservation_(context) {
  struct Visit {
    int id, begin, end;
  };
  std::vector<Visit> stack;
  nodes.push_back({0, 0, 0, 1});
  for (size_t node = 0; node < nodes.size(); node++) {
    const int top = nodes[node].cluster;
    nodes[node].firstChild = static_cast<int>(children.size());
    for (stack.push_back({top, 0, 0}); !stack.empty();) {
      const Visit visit = stack.back();
      stack.pop_back();
      if (visit.id >= 0 && hierarchy.clusters[visit.id].height == hierarchy.clusters[top].height) {
        const Cluster& cluster = hierarchy.clusters[visit.id];
        stack.push_back({hierarchy.right(visit.id), cluster.middle, cluster.end});
        stack.push_back({hierarchy.left(visit.id), cluster.begin, cluster.middle});
        continue;
      }
      children.push_back(
          {static_cast<int>(node), visit.begin, hierarchy.order[visit.begin], visit.end - visit.begin, 0});
      if (visit.id >= 0) nodes.push_back({visit.id, 0, 0, 1});
    }
    nodes[node].endChild = static_cast<int>(children.size());
  }
}

double TightGraph::sinks() const {
  double total = 0;
  for (const Node& node : nodes)
    total += 0.5 * (node.endChild - node.firstChild) * (node.endChild - node.firstChild - 1);
  return total;
}

void TightGraph::connect(const TreeIndex& index, const Hierarchy& hierarchy, const Columns& columns,
                         const double* shift) {
  // A tight tree, and where `borders` lists the gaps between its subtrees at the node.
  struct Tight {
    int tree;
    size_t begin, end;
  };
  const int trees = index.trees;
  const Kernels& kernels = context_.kernels;
  words = (trees + kWordBits - 1) / kWordBits;
  std::vector<Tight> tights;
  std::vector<size_t> firstTight{0};
  std::vector<int> borders;
  std::vector<double> reach(trees, 0);
  std::vector<Taxon> members;
  Span span(index.stride);
  size_t size = 0;
  for (Node& node : nodes) {
    context_.poll();
    const Cluster& cluster = hierarchy.clusters[node.cluster];
    const double* column = columns[node.cluster];
    members.clear();
    for (int child = node.firstChild; child < node.endChild; child++) members.push_back(children[child].member);
    index.span(members.data(), static_cast<int>(members.size()), span);
    const size_t known = tights.size() * sizeof(Tight) + borders.size() * sizeof(int);
    for (int tree = -1; (tree = kernels.findValue(column, shift, tree + 1, trees, cluster.height)) < trees;) {
      const int first = span.first[tree], last = span.last[tree];
      const size_t begin = borders.size();
      for (int from = first; from < last && index.height(tree, from, last) == column[tree]; from = borders.back() + 1) {
        borders.push_back(index.firstGapAt(tree, from, last, column[tree]));
      }
      tights.push_back({tree, begin, borders.size()});
      node.planes = std::max(node.planes, floorLog2(static_cast<uint32_t>(borders.size() - begin)) + 1);
      const int middle = borders[(begin + borders.size()) / 2];
      reach[tree] += (middle - first + 1.0) * (last - middle);
    }
    reservation_.grow(2.0 * (tights.size() * sizeof(Tight) + borders.size() * sizeof(int) - known));
    firstTight.push_back(tights.size());
    for (int child = node.firstChild; child < node.endChild; child++, size += node.planes * words)
      children[child].bits = size;
  }

  treeOfBit.resize(trees);
  std::iota(treeOfBit.begin(), treeOfBit.end(), 0);
  std::stable_sort(treeOfBit.begin(), treeOfBit.end(), [&](int a, int b) { return reach[a] < reach[b]; });
  std::vector<uint32_t> bitOf(trees);
  for (int bit = 0; bit < trees; bit++) bitOf[treeOfBit[bit]] = bit;

  reservation_.grow(static_cast<double>(size) * sizeof(Word));
  bits_.assign(size, 0);
  const int count = static_cast<int>(children.size());
  context_.parallelFor(Stage::kTightGraph, count, 1.5 * count * static_cast<double>(firstTight[1]), [&](int id) {
    const Child& child = children[id];
    for (size_t k = firstTight[child.node]; k < firstTight[child.node + 1]; k++) {
      const Tight& tight = tights[k];
      const int position = index.position(child.member, tight.tree);
      const uint32_t bit = bitOf[tight.tree];
      Word* word = &bits_[child.bits + bit / kWordBits];
      const int* gaps = &borders[tight.begin];
      if (tight.end - tight.begin == 1) {
        *word |= static_cast<Word>(position > *gaps) << bit % kWordBits;
        continue;
      }
      auto subtree = std::lower_bound(gaps, gaps + (tight.end - tight.begin), position) - gaps;
      for (; subtree > 0; subtree /= 2, word += words) *word |= static_cast<Word>(subtree % 2) << bit % kWordBits;
    }
  });
}

}  // namespace tropical
