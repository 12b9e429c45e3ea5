#pragma once

#include "nashlag/sets.h"

namespace nashlag {

class BoxSet final : public Set {
 public:
  BoxSet(std::vector<double> lower, std::vector<double> upper, const std::optional<Ball>& inner);

  const std::vector<double>& lower() const { return lower_; }
  const std::vector<double>& upper() const { return upper_; }

  std::string_view type() const override { return "box"; }
  double depth(std::span<const double> point) const override;
  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override;
  std::vector<double> random_point(Sequence& random) const override;

 private:
  std::vector<double> lower_;
  std::vector<double> upper_;
};

}  // namespace nashlag
