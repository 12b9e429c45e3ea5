// What finishes a descent that has stalled on a kink.
#include <cmath>

#include "core/minimiser/problem.h"

namespace nashlag {
namespace {

/// The work grows as the fourth power of the dimension.
constexpr std::size_t kMaxEllipsoidDimension = 40;

/// The points centre + sum of z_a axis_a, for |z| <= 1. This form of Shor's keeps its digits as it gets thin.
class Ellipsoid {
 public:
  Ellipsoid(const Region& region, ConstLaneSpan centre, const Lanes& reach)
      : centre_(centre.begin(), centre.end()),
        axes_(region.basis()),
        along_(region.intrinsic_dimension()),
        move_(centre_) {
    const double diagonal = std::sqrt(static_cast<double>(centre_.size()));
    for (std::size_t at = 0; at < axes_.size(); ++at)
      axes_[at] = axes_[at] * reach * (diagonal * region.units()[at % centre_.size()]);
  }

  ConstLaneSpan centre() const { return centre_; }

  /// Shrinks around its part with normal.(x - centre) <= 0. Returns the most that this product was before.
  Lanes cut(ConstLaneSpan normal, const Lanes& mask) {
    const std::size_t n = centre_.size();
    const auto d = static_cast<double>(along_.size());
    const double across = d == 1 ? 1 : d / std::sqrt(d * d - 1);
    Lanes extent;
    vectorized([&] {
      for (std::size_t a = 0; a < along_.size(); ++a) along_[a] = dot({&axes_[a * n], n}, normal);
      extent = sqrt(dot(along_, along_));
      const Lanes cuts = where(extent + 0 * extent, mask, 0);
      for (Lanes& part : along_) part = where(cuts, part / extent, 0);
      for (std::size_t j = 0; j < n; ++j) {
        move_[j] = 0;
        for (std::size_t a = 0; a < along_.size(); ++a) move_[j] += along_[a] * axes_[a * n + j];
        centre_[j] += move_[j] * (-1 / (d + 1));
      }
      const Lanes growth = where(cuts, across, 1);
      for (std::size_t a = 0; a < along_.size(); ++a) {
        const Lanes thinning = (d / (d + 1) - across) * along_[a];
        for (std::size_t j = 0; j < n; ++j) axes_[a * n + j] = growth * axes_[a * n + j] + thinning * move_[j];
      }
    });
    return extent;
  }

 private:
  LaneVector centre_, axes_, along_, move_;
};

/// The objective with differences so short that they do not blur a kink. They have only half of the digits.
class SharpDifferences final : public Objective {
 public:
  explicit SharpDifferences(const Problem& problem)
      : objective_(problem.objective), region_(problem.region), basis_(region_.basis()) {}

  bool is_convex(std::size_t lane) override { return objective_.is_convex(lane); }

  /// The differences are taken a little inside, where there is room for them.
  Lanes value(ConstLaneSpan point, LaneSpan gradient) override {
    constexpr double kShare = 0x1p-28;
    const std::size_t n = point.size();
    const double step = kShare * region_.inner_radius();
    points_.assign(point.begin(), point.end());
    for (std::size_t at = 0; at < 2 * basis_.size(); ++at) {
      const std::size_t j = at % n;
      const double side = at / n % 2 == 0 ? step : -step;
      points_.emplace_back(point[j] + 2 * kShare * (region_.centre()[j] - point[j]) +
                           side * basis_[at / n / 2 * n + j]);
    }
    values_.resize(points_.size() / n);
    objective_.values(points_, values_);
    std::ranges::fill(gradient, 0);
    for (std::size_t at = 0; at < basis_.size(); ++at)
      gradient[at % n] += (values_[at / n * 2 + 1] - values_[at / n * 2 + 2]) / (2 * step) * basis_[at];
    return values_[0];
  }

 private:
  Objective& objective_;
  const Region& region_;
  LaneVector basis_, points_, values_;
};

}  // namespace

Lanes cut_ellipsoids(const Problem& problem, const Lanes& reach, const Lanes& mask, Trial& best) {
  const Region& region = problem.region;
  const std::size_t d = region.intrinsic_dimension();
  if (d > kMaxEllipsoidDimension || !any_positive(mask)) return 0;
  Ellipsoid ellipsoid(region, best.point, reach);
  SharpDifferences sharp(problem);
  Objective& objective = problem.objective.has_gradient() ? problem.objective : sharp;
  LaneVector nearest = best.point;
  LaneVector normal = best.point;
  Lanes active = mask;
  Lanes settled = 0;
  Lanes lower_bound = -HUGE_VAL;
  // Each 2 d (d + 1) cuts shrink the error by a factor of e.
  const std::size_t factors = problem.objective.has_gradient() ? 36 : 20;
  for (std::size_t cuts = 0; cuts < factors * 2 * d * (d + 1) && any_positive(active); ++cuts) {
    region.project(ellipsoid.centre(), active, nearest);
    const Lanes value = objective.value(nearest, normal);
    best.take_if_better(nearest, value, active);
    Lanes outside = 0;
    for (std::size_t j = 0; j < nearest.size(); ++j) {
      const double rounding =
          region.is_box() ? 0 : 0x1p-48 * (region.units()[j] + region.bounds()[j].magnitude());
      outside = larger(magnitude_of(ellipsoid.centre()[j] - nearest[j]) - rounding, outside);
    }
    // Where the objective has no slope, the cut leads back towards the centre.
    const Lanes sloped = 1 + 0 * (value + sum_of(normal));
    for (std::size_t j = 0; j < nearest.size(); ++j) {
      const Lanes back = (nearest[j] - region.centre()[j]) / region.units()[j] / region.units()[j];
      normal[j] = where(outside, ellipsoid.centre()[j] - nearest[j], where(sloped, normal[j], back));
    }
    const Lanes extent = ellipsoid.cut(normal, active);
    lower_bound = where(outside, lower_bound, larger(value - extent + 0 * sloped, lower_bound));
    const Lanes done = where(lower_bound + problem.tolerance(best.value) - best.value + 1e-280, active, 0);
    settled += done;
    active = where(extent, active - done, 0);
  }
  return settled;
}

Lanes find_blurred_kinks(const Problem& problem, const Lanes& mask, const Trial& best) {
  const Region& region = problem.region;
  const std::size_t n = region.dimension();
  LaneVector points;
  for (const double share : {0x1p-12, -0x1p-12, 0x1p-17, -0x1p-17, 0x1p-22, -0x1p-22}) {
    for (std::size_t j = 0; j < n; ++j) {
      LaneVector target = best.point;
      target[j] += share * region.units()[j];
      points.insert(points.end(), best.point.begin(), best.point.end());
      region.project(target, mask, LaneSpan(points).last(n));
    }
  }
  LaneVector values(points.size() / n);
  problem.objective.values(points, values);
  Lanes saving = 0;
  for (const Lanes& value : values) saving = larger(best.value - value, saving);
  // Inside the region, a smooth cost bends 1024 times less over a step that is 32 times shorter.
  Lanes sharpness = 0;
  for (std::size_t j = 0; j < n; ++j) {
    const auto bend = [&](std::size_t p) {
      return Lanes(values[p * n + j] + values[(p + 1) * n + j] - 2 * best.value);
    };
    const Lanes lopsided = magnitude_of(points[j * n + j] + points[(n + j) * n + j] - 2 * best.point[j]);
    sharpness = larger(where(lopsided - 0x1p-20 * region.units()[j], 0, bend(2) - bend(0) / 128), sharpness);
  }
  return where(larger(saving, sharpness / 16) - problem.tolerance(best.value), mask, 0);
}

}  // namespace nashlag
