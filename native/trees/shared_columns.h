// The medians of resamples have nine in ten of their clusters in common. This keeps a cluster's heights in all trees,
// for any thread. A cluster is known by a hash of its taxa; should two ever share one, the proof would refuse the
// result.
#pragma once

#include <mutex>
#include <unordered_map>

#include "trees/tree_index.h"

namespace tropical {

class SharedColumns {
 public:
  SharedColumns(const TreeIndex& whole, Context& context)
      : whole_(whole), room_(kColumnsPerTaxon * whole.taxa), columns_(context, room_ * whole.trees) {}

  // Null if the cluster is new, and there is no more room.
  const double* columnOf(const Taxon* members, int count) {
    uint64_t key = 0;
    for (int k = 0; k < count; k++) key += scrambled(members[k]);
    std::unique_lock<std::mutex> lock(mutex_);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    if (used_ == room_) return nullptr;
    double* column = columns_.data() + used_++ * whole_.trees;
    lock.unlock();
    Span span(whole_.stride);
    whole_.span(members, count, span);
    whole_.heights(span, column);
    lock.lock();
    known_.emplace(key, column);
    return column;
  }

 private:
  static constexpr size_t kColumnsPerTaxon = 4;

  static uint64_t scrambled(uint64_t bits) {
    for (int round = 0; round < 3; round++) bits = ((bits ^ bits >> 31) + 1) * 0x9e3779b97f4a7c15u;
    return bits;
  }

  const TreeIndex& whole_;
  const size_t room_;
  const Buffer<double> columns_;
  std::mutex mutex_;
  std::unordered_map<uint64_t, const double*> known_;
  size_t used_ = 0;
};

}  // namespace tropical
