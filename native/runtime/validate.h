// Checks of the numbers in a problem. TreeIndex checks the trees as it reads them.
#pragma once

#include <cmath>

#include "runtime/problem.h"

namespace tropical {

inline void require(bool holds, const char* message) {
  if (!holds) throw Failure("INTERNAL", message);
}

inline bool areWhole(const double* values, size_t count, double least, double most) {
  constexpr double kRounder = 6755399441055744.0;  // adding 1.5 * 2^52 drops the fraction of a small number
  bool valid = true;
  for (size_t k = 0; k < count; k++) {
    const double value = values[k];
    valid &= value >= least && value <= most && (value + kRounder - kRounder == value || std::floor(value) == value);
  }
  return valid;
}

// The sum of positive whole amounts, which must itself be exact.
inline double totalOf(const double* amounts, size_t count) {
  require(areWhole(amounts, count, 1, kMaxAmount), "an amount is not a positive whole number");
  double total = 0;
  for (size_t k = 0; k < count; k++) total += amounts[k];
  require(total <= kMaxAmount, "the amounts sum to 2^53 or more");
  return total;
}

inline void validate(const TreeProblem& problem) {
  const double pairs = 0.5 * problem.taxa * (problem.taxa - 1);
  require(pairs * totalOf(problem.weights, problem.trees) <= kMaxAmount, "the supplies sum to 2^53 or more");
}

// For trees that no TreeIndex reads.
inline void validateOrders(const Taxon* order, size_t count, int taxa) {
  std::vector<size_t> seenIn(taxa, 0);
  for (size_t from = 0; from < count; from += taxa) {
    for (size_t at = from; at < from + taxa; at++) {
      require(order[at] < taxa && seenIn[order[at]] != from + 1, "a leaf order is not a permutation");
      seenIn[order[at]] = from + 1;
    }
  }
}

// A tree in preorder, whose inner nodes have the taxon -1 and at least two children.
inline void validateShape(const int* parent, const int* taxon, int nodes, int taxa) {
  std::vector<int> children(nodes, 0);
  for (int id = nodes - 1; id >= 0; id--) {
    require(taxon[id] < 0 ? children[id] > 1 : taxon[id] < taxa && children[id] == 0, "the summary is no tree");
    if (id == 0) break;
    require(parent[id] >= 0 && parent[id] < id, "the summary is no tree");
    children[parent[id]]++;
  }
}

inline void validate(const TransportProblem& problem) {
  require(totalOf(problem.supply, problem.sources) == totalOf(problem.demand, problem.sinks),
          "supply and demand differ");
  require(areWhole(problem.profits, static_cast<size_t>(problem.sources) * problem.sinks, 0, kMaxProfit),
          "a profit is not a whole number from 0 to 2^44");
}

}  // namespace tropical
