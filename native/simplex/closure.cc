#include "simplex/closure.h"

#include <algorithm>

namespace tropical {

// Kosaraju's two searches.
int strongComponents(int size, const std::function<bool(int, int)>& hasArc, std::vector<int>& componentOf,
                     Context& context) {
  std::vector<int> finished, stack, cursor(size, -1);
  for (int top = 0; top < size; top++) {
    if (cursor[top] >= 0) continue;
    cursor[top] = 0;
    for (stack.push_back(top); !stack.empty();) {
      const int node = stack.back();
      int to = cursor[node];
      while (to < size && !(cursor[to] < 0 && hasArc(node, to))) to++;
      cursor[node] = to;
      if (to < size) {
        cursor[to] = 0;
        stack.push_back(to);
      } else {
        if (node % 64 == 0) context.poll();
        finished.push_back(node);
        stack.pop_back();
      }
    }
  }
  int components = 0;
  componentOf.assign(size, -1);
  for (auto top = finished.rbegin(); top != finished.rend(); ++top) {
    if (componentOf[*top] >= 0) continue;
    componentOf[*top] = components;
    for (stack.push_back(*top); !stack.empty();) {
      const int node = stack.back();
      stack.pop_back();
      if (node % 64 == 0) context.poll();
      for (int from = 0; from < size; from++) {
        if (componentOf[from] >= 0 || !hasArc(from, node)) continue;
        componentOf[from] = components;
        stack.push_back(from);
      }
    }
    components++;
  }
  return components;
}

// Shortest paths mostly use a few short arcs of each node. So rows are first relaxed along those,
// dropping each arc that a path has beaten. If that does not settle, Floyd and Warshall finish.
void closeUnderPaths(std::vector<double>& lengths, int size, Context& context) {
  constexpr size_t kShortArcs = 6;
  const auto row = [&](size_t node) { return &lengths[node * size]; };
  const Reservation reservation(context, sizeof(double) * static_cast<double>(lengths.size()));
  const std::vector<double> given = lengths;
  std::vector<std::vector<std::pair<double, int>>> arcs(size);
  // Lists, shortest first, at most `limit` of each node's arcs that no path has beaten.
  const auto listArcs = [&](size_t limit) {
    std::vector<std::pair<double, int>> list;
    for (int node = 0; node < size; node++) {
      list.clear();
      const double* direct = &given[static_cast<size_t>(node) * size];
      double cutoff = kInfinity;
      for (int to = 0; to < size; to++) {
        if (direct[to] >= cutoff || direct[to] != row(node)[to] || to == node) continue;
        list.emplace_back(direct[to], to);
        if (list.size() < 2 * limit) continue;
        std::sort(list.begin(), list.end());
        list.resize(limit);
        cutoff = list.back().first;
      }
      std::sort(list.begin(), list.end());
      arcs[node].assign(list.begin(), list.begin() + std::min(limit, list.size()));
    }
  };
  double budget = 0.5 * size * size;
  const auto settle = [&] {
    std::vector<int64_t> changedAt(size, 0), relaxedAt(size, -1);
    int64_t clock = 0;
    for (bool changed = true, backwards = false; changed && budget > 0; backwards = !backwards) {
      changed = false;
      for (int turn = 0; turn < size && budget > 0; turn++) {
        if (turn % 16 == 0) context.poll();
        const int node = backwards ? size - 1 - turn : turn;
        clock++;
        for (const auto& [length, to] : arcs[node]) {
          if (changedAt[to] < relaxedAt[node] || length > row(node)[to]) continue;
          budget--;
          if (!context.kernels.lowerRow(row(node), row(to), size, length, 1)) continue;
          changedAt[node] = clock;
          changed = true;
        }
        relaxedAt[node] = clock;
      }
    }
  };
  for (const size_t limit : {kShortArcs, static_cast<size_t>(size)}) {
    listArcs(limit);
    settle();
  }
  if (budget > 0) return;
  for (int via = 0; via < size; via++) {
    context.parallelFor(Stage::kClosure, size, 0.1 * size * size, [&](int node) {
      if (node != via) context.kernels.lowerRow(row(node), row(via), size, row(node)[via], 1);
    });
  }
}

}  // namespace tropical
