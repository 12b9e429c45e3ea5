#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "nashlag/lanes.h"

namespace nashlag {

/// The values of a schedule at the last iterations.
class RecentValues {
 public:
  /// If the lanes agree, one number serves them all.
  RecentValues(std::size_t iterations, bool lanes_agree)
      : wrap_(std::bit_ceil(iterations) - 1),
        width_(lanes_agree ? 1 : kLanes),
        values_((wrap_ + 1) * width_, 1) {}

  /// Iterations that are skipped count as forgotten.
  void add(std::uint64_t iteration, const Lanes& value) {
    const auto k = static_cast<double>(iteration);
    for (std::size_t lane = 0; lane < width_; ++lane)
      values_[(iteration & wrap_) * width_ + lane] = value[lane];
    gone_ = k == last_ + 1 ? std::max(gone_, k - static_cast<double>(wrap_ + 1)) : k - 1;
    last_ = k;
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
  double last_ = -1;
  double gone_ = std::numeric_limits<double>::infinity();  ///< It has only the iterations after this one.
};

}  // namespace nashlag
