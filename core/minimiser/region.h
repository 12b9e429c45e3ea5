#pragma once

#include <span>
#include <vector>

#include "core/math/interval.h"
#include "core/random/streams.h"
#include "nashlag/sets.h"

namespace nashlag {

/// Where a search runs: one player's set, or those of several side by side. The sets must outlive it.
class Region {
 public:
  explicit Region(std::span<const SetPtr> sets);

  std::size_t dimension() const { return bounds_.size(); }
  std::size_t intrinsic_dimension() const { return intrinsic_dimension_; }
  bool is_box() const { return is_box_; }
  /// A point well inside.
  const std::vector<double>& centre() const { return centre_; }
  /// Of a ball around it that lies inside.
  double inner_radius() const { return inner_radius_; }
  /// By coordinate.
  const std::vector<Interval>& bounds() const { return bounds_; }
  /// By coordinate: the width of a box there, or the greatest width of any other set. Coordinates that are
  /// projected together must share a unit.
  const std::vector<double>& units() const { return units_; }

  /// In the lanes where `moving` is positive.
  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const;
  /// In all lanes. It projects twice, since a far target loses digits.
  LaneVector nearest(ConstLaneSpan target) const;
  /// Takes away the part of the direction that the equalities forbid.
  void keep_to_equalities(LaneSpan direction) const;
  /// `intrinsic_dimension` orthonormal directions that keep to the equalities, end to end.
  LaneVector basis() const;
  /// Points of the region that cover it evenly. A quarter lean to its boundary. They stand end to end, and
  /// are the same in every lane.
  LaneVector spread_points(std::size_t count, Sequence& random) const;

 private:
  template <class Visit>
  void for_each_set(const Visit& visit) const;

  std::span<const SetPtr> sets_;
  std::vector<Interval> bounds_;
  std::vector<double> centre_, units_;
  std::size_t intrinsic_dimension_ = 0;
  double inner_radius_ = HUGE_VAL;
  bool is_box_ = true;
};

}  // namespace nashlag
