#include "simplex/basis.h"

#include <cmath>

namespace tropical {

void Basis::reset(int sources, int sinks, const Plan& plan, const double* shift) {
  sources_ = sources;
  root_ = sources + sinks;
  for (auto* list : {&parent_, &firstInner_, &next_, &previous_}) list->assign(root_ + 1, -1);
  for (auto* list : {&children_, &queue_}) list->assign(root_ + 2, 0);
  marks_.assign(root_ + 1, mark_ = 0);
  for (auto* list : {&profit_, &amount_, &potential_}) list->assign(root_ + 1, 0);
  parent_[root_] = root_;
  children_[root_] = 1;  // so that the root never counts as a leaf

  // Ends 2k and 2k + 1 are the source and the sink of arc k.
  const auto nodeAt = [&](int end) { return end % 2 ? sources + plan[end / 2].sink : plan[end / 2].source; };
  std::vector<int> firstEnd(root_, -1), nextEnd(2 * plan.size());
  for (int end = 0; end < static_cast<int>(nextEnd.size()); end++) {
    nextEnd[end] = firstEnd[nodeAt(end)];
    firstEnd[nodeAt(end)] = end;
  }
  std::vector<int> queue;
  queue.reserve(root_);
  const auto hang = [&](int node, int parent, double profit, double amount) {
    parent_[node] = parent;
    profit_[node] = profit;
    amount_[node] = amount;
    if (children_[parent]++ == 0) link(parent);
    queue.push_back(node);
  };
  size_t head = 0;
  for (int top = 0; top < sources; top++) {
    if (parent_[top] < 0) hang(top, root_, shift[top], 0);
    for (; head < queue.size(); head++) {
      for (int end = firstEnd[queue[head]]; end >= 0; end = nextEnd[end]) {
        const int other = nodeAt(end ^ 1);
        if (parent_[other] < 0) hang(other, queue[head], plan[end / 2].profit, plan[end / 2].amount);
      }
    }
  }
  if (static_cast<int>(queue.size()) != root_) throw Failure("INTERNAL", "a sink has no flow");
  settle();
}

void Basis::link(int node) {
  int& first = firstInner_[parent_[node]];
  next_[node] = first;
  previous_[node] = -1;
  if (first >= 0) previous_[first] = node;
  first = node;
}

void Basis::unlink(int node) {
  (previous_[node] >= 0 ? next_[previous_[node]] : firstInner_[parent_[node]]) = next_[node];
  if (next_[node] >= 0) previous_[next_[node]] = previous_[node];
}

int Basis::settle() {
  // Each node queues its first child and its next sibling, without the branches that a processor would guess wrong.
  int* const queue = queue_.data();
  const int *firstInner = firstInner_.data(), *next = next_.data(), *parent = parent_.data();
  double* const potential = potential_.data();
  const double* profit = profit_.data();
  double largest = 0;
  int tail = (queue[0] = firstInner[root_]) >= 0;
  for (int head = 0; head < tail; head++) {
    const int node = queue[head], child = firstInner[node], sibling = next[node];
    queue[tail] = child;
    tail += child >= 0;
    queue[tail] = sibling;
    tail += sibling >= 0;
    largest = std::max(largest, std::abs(potential[node] = profit[node] - potential[parent[node]]));
  }
  if (largest > kMaxPotential) throw Failure("OVERFLOW", "a potential left the exact range");
  return tail;
}

// Both ends climb in step, until one comes where the other has been.
int Basis::joinOf(int a, int b) {
  if (mark_ > 0xfffffff0) marks_.assign(root_ + 1, mark_ = 0);
  const uint32_t byA = ++mark_, byB = ++mark_;
  for (;; a = parent_[a], b = parent_[b]) {
    if (marks_[a] == byB) return a;
    marks_[a] = byA;
    if (marks_[b] == byA) return b;
    marks_[b] = byB;
  }
}

Basis::Outcome Basis::pivot(int source, int sink, double profit) {
  // Flow falls above every other node of each side of the cycle, from its start on.
  // The last blocking arc, going round from the join, must leave.
  const int target = sources_ + sink, join = joinOf(source, target);
  double gain = profit, sourceRoom = kInfinity, sinkRoom = kInfinity;
  int sourceBlock = -1, sinkBlock = -1;
  for (int node = source; node != join; node = parent_[node]) {
    gain -= profit_[node];
    sourceBlock = amount_[node] < sourceRoom ? node : sourceBlock;
    sourceRoom = std::min(sourceRoom, amount_[node]);
    if ((node = parent_[node]) == join) break;
    gain += profit_[node];
  }
  for (int node = target; node != join; node = parent_[node]) {
    gain -= profit_[node];
    sinkBlock = amount_[node] <= sinkRoom ? node : sinkBlock;
    sinkRoom = std::min(sinkRoom, amount_[node]);
    if ((node = parent_[node]) == join) break;
    gain += profit_[node];
  }
  if (gain <= 0) return Outcome::kNoGain;
  const double moved = std::min(sourceRoom, sinkRoom);
  for (int node : {source, target}) {
    for (double change = -moved; moved > 0 && node != join; node = parent_[node], change = -change)
      amount_[node] += change;
  }
  if (sinkRoom <= sourceRoom) {
    rehang(target, sinkBlock, source, profit, moved);
  } else {
    rehang(source, sourceBlock, target, profit, moved);
  }
  return moved > 0 ? Outcome::kMoved : Outcome::kDegenerate;
}

// Cuts the arc above `leaving`, turns the path from `entering` up to it over, and hangs it anew.
void Basis::rehang(int entering, int leaving, int newParent, double profit, double amount) {
  if (children_[newParent]++ == 0) link(newParent);
  for (int node = entering, parent = newParent;;) {
    const int above = parent_[node];
    if (children_[node] > 0) unlink(node);
    if (node != entering) children_[node]--;
    if (node != leaving) children_[node]++;
    parent_[node] = parent;
    std::swap(profit, profit_[node]);
    std::swap(amount, amount_[node]);
    if (children_[node] > 0) link(node);
    if (node == leaving) {
      if (--children_[above] == 0) unlink(above);
      break;
    }
    parent = node;
    node = above;
  }
}

Plan Basis::plan() const {
  Plan plan;
  plan.reserve(root_);
  for (int node = 0; node < root_; node++) {
    if (amount_[node] == 0) continue;
    const int source = std::min(node, parent_[node]);
    plan.push_back({source, node + parent_[node] - source - sources_, profit_[node], amount_[node]});
  }
  return plan;
}

std::vector<double> Basis::wholeShift() const {
  std::vector<double> whole(root_ + 1, 0);
  for (std::vector<int> stack{root_}; !stack.empty();) {
    const int node = stack.back();
    stack.pop_back();
    for (int child = firstInner_[node]; child >= 0; child = next_[child]) {
      whole[child] = std::ceil(profit_[child]) - whole[node];
      stack.push_back(child);
    }
  }
  for (int source = 0; source < sources_; source++) whole[source] = std::ceil(profit_[source]) - whole[parent_[source]];
  whole.resize(sources_);
  return whole;
}

}  // namespace tropical
