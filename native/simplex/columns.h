// Profits by column: one number a tree for each sink. A column never moves once made.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "runtime/buffer.h"

namespace tropical {

class Columns {
 public:
  Columns(Context& context, int sources) : context_(context), stride_(sources < 32 ? sources : (sources + 7) / 8 * 8) {}

  // Makes sure that there are at least `count` columns.
  void ensure(size_t count) {
    if (count <= columns_.size()) return;
    const size_t added = std::max(count - columns_.size(), columns_.size() / 2);
    chunks_.push_back(std::make_unique<Buffer<double>>(context_, added * stride_));
    for (size_t k = 0; k < added; k++) columns_.push_back(chunks_.back()->data() + k * stride_);
  }

  // Makes these columns the first ones. The others keep their order.
  void bringForward(const std::vector<int>& sinks) {
    std::vector<double*> sorted;
    sorted.reserve(columns_.size());
    for (const int sink : sinks) sorted.push_back(std::exchange(columns_[sink], nullptr));
    std::remove_copy(columns_.begin(), columns_.end(), std::back_inserter(sorted), nullptr);
    columns_.swap(sorted);
  }

  double* operator[](size_t sink) const { return columns_[sink]; }
  // Valid until the next call of ensure or bringForward.
  const double* const* data() const { return columns_.data(); }

 private:
  Context& context_;
  const size_t stride_;
  std::vector<std::unique_ptr<Buffer<double>>> chunks_;
  std::vector<double*> columns_;
};

}  // namespace tropical
