// The shape of a polytope, from its projection alone: projecting again and again from ever further along a
// direction solves a linear programme in finitely many steps.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "core/sets/halfspaces.h"

namespace nashlag {
namespace {

double largest_magnitude(const std::vector<double>& numbers) {
  double largest = 0;
  for (const double number : numbers) largest = std::max(largest, std::abs(number));
  return largest;
}

std::vector<double> nearest_point(const Halfspaces& set, std::vector<double> point) {
  if (!project_exactly(set, point))
    throw std::invalid_argument("the set is empty: its constraints contradict each other");
  return point;
}

double coordinate_of(const std::vector<double>& point, const std::vector<double>& axis) {
  return std::inner_product(point.begin(), point.end(), axis.begin(), 0.0);
}

/// A point of the set where sign * axis . x is largest.
std::vector<double> extreme_point(const Halfspaces& set, std::vector<double> point,
                                  const std::vector<double>& axis, double sign) {
  // A set in small units would vanish in the rounding of a target that is 1e4 away.
  double reach = 1e4 * (std::min(1.0, largest_magnitude(set.bounds)) + largest_magnitude(point));
  for (int round = 0; round < 40; ++round, reach *= 10) {
    std::vector<double> next = point;
    for (std::size_t j = 0; j < next.size(); ++j) next[j] += sign * reach * axis[j];
    next = nearest_point(set, std::move(next));
    const double gain = sign * (coordinate_of(next, axis) - coordinate_of(point, axis));
    if (round > 0 && gain <= 1e-13 * largest_magnitude(next)) break;
    point = std::move(next);
  }
  return point;
}

/// The set is unbounded exactly if some axis has a part in the cone of directions that never leave it.
void require_bounded(const Halfspaces& set, const std::vector<std::vector<double>>& axes) {
  Halfspaces cone = set;
  std::fill(cone.bounds.begin(), cone.bounds.end(), 0);
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    for (const double sign : {-1.0, 1.0}) {
      std::vector<double> direction = axes[axis];
      for (double& entry : direction) entry *= sign;
      if (project_exactly(cone, direction) && largest_magnitude(direction) > 1e-6) {
        throw std::invalid_argument("the set is unbounded: nothing limits coordinate " + std::to_string(axis) +
                                    (sign < 0 ? " from below" : " from above"));
      }
    }
  }
}

}  // namespace

std::vector<double> midpoints_along(const Halfspaces& set, const std::vector<std::vector<double>>& axes) {
  const std::vector<double> inside = nearest_point(set, std::vector<double>(set.dimension));
  require_bounded(set, axes);
  std::vector<double> midpoint;
  for (const std::vector<double>& axis : axes) {
    const auto end = [&](double sign) { return coordinate_of(extreme_point(set, inside, axis, sign), axis); };
    midpoint.push_back((end(-1) + end(1)) / 2);
  }
  return midpoint;
}

Ball largest_ball(const Halfspaces& set, const std::vector<double>& midpoint) {
  const std::size_t n = set.dimension;
  Halfspaces centre_and_radius{.dimension = n + 1};
  std::vector<double> row(n + 1, 1);
  for (std::size_t i = 0; i < set.bounds.size(); ++i) {
    std::copy_n(set.row(i).begin(), n, row.begin());
    centre_and_radius.add(row, set.bounds[i]);
  }
  std::vector<double> best = midpoint;
  best.push_back(set.depth(midpoint));
  std::vector<double> radius_axis(n + 1);
  radius_axis[n] = 1;
  best = extreme_point(centre_and_radius, std::move(best), radius_axis, 1);
  const double size = largest_magnitude(best);
  best.pop_back();
  const double radius = set.depth(best);
  if (!(radius > 1e-11 * size)) {
    throw std::invalid_argument(
        "the set has no interior: its constraints hold it flat in some direction; give that as \"equalities\"");
  }

  // The centres of largest balls form a flat set, so it is widened by a hair to survive rounding.
  Halfspaces centres = set;
  for (double& bound : centres.bounds) bound -= radius - 1e-13 * size;
  std::vector<double> centre = midpoint;
  if (!project_exactly(centres, centre)) centre = best;
  return {centre, set.depth(centre)};
}

}  // namespace nashlag
