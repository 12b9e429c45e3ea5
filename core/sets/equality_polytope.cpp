// A polytope with equalities is one with an interior, in the basis of its hull.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/math/lane_access.h"
#include "core/sets/equality_set.h"
#include "core/sets/polytope.h"

namespace nashlag {
namespace {

/// A face that the hull runs along either holds on all of it, or nowhere.
Halfspaces faces_within(const Halfspaces& faces, const AffineHull& hull) {
  Halfspaces within{.dimension = hull.intrinsic_dimension()};
  const std::vector<double>& origin = hull.origin();
  const double size = std::sqrt(std::inner_product(origin.begin(), origin.end(), origin.begin(), 0.0));
  for (std::size_t i = 0; i < faces.bounds.size(); ++i) {
    const std::vector<double> row = hull.lowered(faces.row(i));
    const double room =
        faces.bounds[i] - std::inner_product(origin.begin(), origin.end(), faces.row(i).begin(), 0.0);
    if (std::any_of(row.begin(), row.end(), [](double entry) { return std::abs(entry) > 1e-12; })) {
      within.add(row, room);
    } else if (room < -1e-12 * size) {
      throw std::invalid_argument(kMissesHull);
    }
  }
  return within;
}

class EqualityPolytope final : public EqualitySet {
 public:
  EqualityPolytope(const Halfspaces& faces, AffineHull affine_hull, const std::optional<Ball>& inner)
      : EqualitySet(std::move(affine_hull)),
        lower_(faces.dimension, -HUGE_VAL),
        upper_(faces.dimension, HUGE_VAL) {
    Halfspaces within = faces_within(faces, *hull());
    std::vector<double> inside(within.dimension);
    if (!project_exactly(within, inside)) throw std::invalid_argument(kMissesHull);
    std::vector<std::vector<double>> axes;
    for (std::size_t j = 0; j < faces.dimension; ++j) {
      std::vector<double> axis(faces.dimension);
      axis[j] = 1;
      axes.push_back(hull()->lowered(axis));
    }
    // The midpoints lack the origin's part, which lies across the hull.
    const Ball ball = largest_ball(within, hull()->lowered(midpoints_along(within, axes)));
    within_ = polytope_with(std::move(within), ball);
    note_bounds(faces);
    choose_inner_ball(inner, hull()->point_at(ball.centre));
  }

  std::string_view type() const override { return "polytope"; }

  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override {
    thread_local LaneVector lowered;
    thread_local LaneVector nearest;
    lowered.assign(target.begin(), target.end());
    hull()->lower(lowered);
    nearest = lowered;
    within_->project(LaneSpan(lowered).first(intrinsic_dimension()), moving,
                     LaneSpan(nearest).first(intrinsic_dimension()));
    hull()->lift(nearest);
    vectorized([&, moves = ConstLaneSpan(nearest)] {
      for (std::size_t j = 0; j < x.size(); ++j) {
        x[j] = where(moving, clipped(hull()->origin()[j] + moves[j], lower_[j], upper_[j]), x[j]);
      }
    });
  }

  std::vector<double> random_point(Sequence& random) const override {
    return hull()->point_at(within_->random_point(random));
  }

 private:
  double depth_within(std::span<const double> point) const override {
    return within_->depth(hull()->lowered(point));
  }

  void note_bounds(const Halfspaces& faces) {
    for (std::size_t i = 0; i < faces.bounds.size(); ++i) {
      const std::span<const double> row = faces.row(i);
      if (std::count(row.begin(), row.end(), 0.0) + 1 != std::ssize(row)) continue;
      for (std::size_t j = 0; j < row.size(); ++j) {
        if (row[j] > 0) upper_[j] = std::min(upper_[j], faces.bounds[i]);
        if (row[j] < 0) lower_[j] = std::max(lower_[j], 0 - faces.bounds[i]);
      }
    }
  }

  SetPtr within_;
  std::vector<double> lower_, upper_;  ///< Rounding must not turn an amount of 0 into a negative one.
};

}  // namespace

SetPtr make_flat_polytope(const std::vector<std::vector<double>>& rows, const std::vector<double>& bounds,
                          const Equalities& equalities, const std::optional<Ball>& inner) {
  const Halfspaces faces = faces_of(rows, bounds);
  AffineHull hull(equalities, faces.dimension);
  if (hull.intrinsic_dimension() == hull.dimension()) return make_polytope(rows, bounds, inner);
  return std::make_shared<EqualityPolytope>(faces, std::move(hull), inner);
}

}  // namespace nashlag
