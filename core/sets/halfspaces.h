#pragma once

#include <optional>
#include <span>
#include <vector>

#include "nashlag/sets.h"

namespace nashlag {

/// A face is violated beyond this share of the size of the terms in its sum.
inline constexpr double kViolation = 4e-15;

/// {x : rows * x <= bounds}, with rows of unit length. It may be empty or unbounded.
struct Halfspaces {
  std::size_t dimension = 0;
  std::vector<double> rows = {};  ///< Row after row.
  std::vector<double> bounds = {};

  /// Scales the row to unit length. A row of zeros is dropped, or throws if it cannot hold.
  void add(std::span<const double> row, double bound);
  std::span<const double> row(std::size_t i) const { return {&rows[i * dimension], dimension}; }
  double depth(std::span<const double> point) const;
};

/// Replaces `point` by its projection, with a dual active-set method (Goldfarb and Idnani's, for the identity).
/// It always ends. False means that the set is empty or the point is not finite.
bool project_exactly(const Halfspaces& set, std::span<double> point);

/// The same for one lane; a failure leaves NaN, which fails the run.
void project_lane_exactly(const Halfspaces& set, ConstLaneSpan target, std::size_t lane, LaneSpan x);

/// From a point inside, moves along each axis in turn to a random place, until the point is about uniform.
std::vector<double> wander(const Halfspaces& set, std::vector<double> point, Sequence& random);

/// For each coordinate that the user wrote, which is axis . x, the middle of its range. Throws
/// `std::invalid_argument` if the set is empty or unbounded.
std::vector<double> midpoints_along(const Halfspaces& set, const std::vector<std::vector<double>>& axes);

/// Of the largest balls in a bounded set, the one nearest to `midpoint`. Throws if the set has no interior.
Ball largest_ball(const Halfspaces& set, const std::vector<double>& midpoint);

}  // namespace nashlag
