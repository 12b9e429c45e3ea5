#pragma once

#include "core/math/lane_access.h"
#include "nashlag/sets.h"

namespace nashlag {

class BoxSet final : public Set {
 public:
  BoxSet(std::vector<double> lower, std::vector<double> upper, const std::optional<Ball>& inner);

  const std::vector<double>& lower() const { return lower_; }
  const std::vector<double>& upper() const { return upper_; }

  std::string_view type() const override { return "box"; }
  double depth(std::span<const double> point) const override;
  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override {
    vectorized([&] { clip(target, moving, x); });
  }
  /// The same, for a caller that is `vectorized` already.
  void clip(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const {
    for (std::size_t j = 0; j < x.size(); ++j)
      x[j] = where(moving, clipped(target[j], lower_[j], upper_[j]), x[j]);
  }
  std::vector<double> random_point(Sequence& random) const override;

 private:
  std::vector<double> lower_;
  std::vector<double> upper_;
};

}  // namespace nashlag
