#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "nashlag/lanes.h"

namespace nashlag {

/// The values of a schedule at the last iterations.
class Recent {
 public:
  /// If the lanes agree, one number serves them all.
  Recent(std::size_t iterations, bool lanes_agree)
      : wrap_(std::bit_ceil(iterations) - 1),
        width_(lanes_agree ? 1 : kLanes),
        values_((wrap_ + 1) * width_, 1) {}

  void add(std::uint32_t k, const Lanes& value) {
    for (std::size_t lane = 0; lane < width_; ++lane) values_[(k & wrap_) * width_ + lane] = value[lane];
    gone_ = k - static_cast<double>(wrap_ + 1);
  }

  /// Whether it still has each lane's iteration. It always has 0, which stands for none.
  bool has(const Lanes& k) const {
    bool missing = false;
    for (std::size_t lane = 0; lane < kLanes; ++lane) missing = missing || (k[lane] <= gone_ && k[lane] > 0);
    return !missing;
  }

  void look_up(ConstLaneSpan iterations, LaneSpan out) const {
    width_ == 1 ? gather<1>(iterations, out) : gather<kLanes>(iterations, out);
  }

 private:
  template <std::size_t kWidth>
  void gather(ConstLaneSpan iterations, LaneSpan out) const {
    for (std::size_t i = 0; i < out.size(); ++i) {
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        out[i][lane] =
            values_[(static_cast<std::int64_t>(iterations[i][lane]) & wrap_) * kWidth + lane % kWidth];
    }
  }

  std::size_t wrap_;
  std::size_t width_;
  std::vector<double> values_;
  double gone_ = 0;  ///< The last iteration that was overwritten.
};

}  // namespace nashlag
