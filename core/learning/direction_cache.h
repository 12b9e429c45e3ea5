#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/math/large_array.h"

namespace nashlag {

/// The directions of an agent's last iterations, for costs that come back in order. The room that was freed
/// last is used next, since it is still in the processor's cache.
class DirectionCache {
 public:
  DirectionCache(std::size_t iterations, std::size_t dimension)
      : dimension_(dimension), room_(iterations * dimension), by_iteration_(iterations) {}

  bool in_use() const { return !by_iteration_.empty(); }

  /// For consecutive iterations, from any first one.
  LaneSpan room_for(std::uint64_t k) {
    if (used_ == 0) oldest_ = k;
    if (k - oldest_ == by_iteration_.size()) forget_before(oldest_ + 1);
    if (free_.empty()) {
      free_.push_back(room_.data() + used_++ * dimension_);
      std::fill_n(free_.back(), dimension_, 0);
    }
    of(k) = free_.back();
    free_.pop_back();
    return {of(k), dimension_};
  }

  /// Null if it is not kept. It forgets those before.
  const Lanes* find(std::uint64_t k) {
    forget_before(k);
    return k == oldest_ ? of(k) : nullptr;
  }

  const Lanes* needed_next() { return of(oldest_ + 1); }

 private:
  Lanes*& of(std::uint64_t k) { return by_iteration_[k % by_iteration_.size()]; }
  void forget_before(std::uint64_t k) {
    for (; oldest_ < k; ++oldest_) free_.push_back(of(oldest_));
  }

  std::size_t dimension_;
  LargeArray room_;
  std::size_t used_ = 0;
  std::vector<Lanes*> by_iteration_, free_;
  std::uint64_t oldest_ = 1;
};

}  // namespace nashlag
