// Searches for other valleys. They can miss a narrow one.
#include <cmath>

#include "core/minimiser/problem.h"

namespace nashlag {
namespace {

/// Beyond this, finishing a kink in every valley would take too long.
constexpr std::size_t kMaxRivalKinkSize = 6;

struct Samples {
  std::size_t dimension;
  LaneVector points;
  LaneVector values = {};

  ConstLaneSpan point(std::size_t p) const { return {&points[p * dimension], dimension}; }

  void evaluate(Objective& objective) {
    objective.values(points, values = LaneVector(points.size() / dimension));
  }

  /// Its value is NaN in a lane where all are.
  Trial lowest() const {
    Trial found{{points.data(), points.data() + dimension}, std::nan("")};
    for (std::size_t p = 0; p < values.size(); ++p) found.take_if_better(point(p), values[p], 1);
    return found;
  }

  void drop_near(ConstLaneSpan centre, const Region& region, double share) {
    for (std::size_t p = 0; p < values.size(); ++p) {
      Lanes apart = 0;
      for (std::size_t j = 0; j < dimension; ++j)
        apart = larger(magnitude_of(point(p)[j] - centre[j]) - share * region.units()[j], apart);
      values[p] = where(apart, values[p], std::nan(""));
    }
  }
};

/// Returns where it ends.
Trial descend_and_compare(const Problem& problem, const Lanes& mask, Trial start, Trial& best) {
  const Lanes has_start = where(1 + 0 * start.value, mask, 0);
  if (!any_positive(has_start)) return start;
  // It is enough to learn whether this valley is the deeper one.
  Problem rivalry = problem;
  rivalry.reference = where(1 + 0 * best.value, best.value, start.value);
  rivalry.floor = problem.tolerance(rivalry.reference);
  rivalry.share = problem.objective.has_gradient() ? 1e-2 : 1e-5;
  const Lanes stalled = has_start - descend(rivalry, has_start, start);
  rivalry.share = 0.25;
  if (problem.finishes_kinks && problem.region.dimension() <= kMaxRivalKinkSize)
    cut_ellipsoids(rivalry, kLocalReach, stalled, start);
  // A tie leaves the best point where it is.
  const Lanes saves = where(best.value - start.value - Problem::rounding_of(best.value), has_start, 0);
  best.take_if_better(start.point, start.value, where(1 + 0 * best.value, saves, has_start));
  return start;
}

/// Points along one axis through the best. Only those at the bottom of another valley have a value.
Samples other_valleys(const Problem& problem, const Trial& best, std::size_t axis, std::size_t points) {
  const Region& region = problem.region;
  const Interval& range = region.bounds()[axis];
  const double spacing = range.width() / static_cast<double>(points - 1);
  Samples line{region.dimension(), {}};
  for (std::size_t p = 0; p < points; ++p) {
    LaneVector target = best.point;
    target[axis] = range.low + static_cast<double>(p) * spacing;
    for (const Lanes& coordinate : region.nearest(target)) line.points.push_back(coordinate);
  }
  line.evaluate(problem.objective);
  const LaneVector heights = line.values;
  for (std::size_t p = 0; p < points; ++p) {
    const Lanes rise =
        larger(heights[p] - heights[p > 0 ? p - 1 : p], heights[p] - heights[std::min(p + 1, points - 1)]);
    line.values[p] = where(rise, std::nan(""), heights[p]);
  }
  line.drop_near(best.point, region, spacing / region.units()[axis]);
  return line;
}

/// Two moves to other valleys may pay together, though neither does alone.
void combine_moves(const Problem& problem, const std::vector<LaneVector>& moves, const Lanes& mask,
                   Trial& best) {
  const Region& region = problem.region;
  Samples pairs{region.dimension(), {}};
  for (std::size_t a = 0; a < moves.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      LaneVector target = best.point;
      for (std::size_t j = 0; j < target.size(); ++j) target[j] += moves[a][j] + moves[b][j];
      for (const Lanes& coordinate : region.nearest(target)) pairs.points.push_back(coordinate);
    }
  }
  pairs.evaluate(problem.objective);
  for (std::size_t s = 0; s < moves.size(); ++s) {
    const Trial start = pairs.lowest();
    pairs.drop_near(start.point, region, 0.01);
    descend_and_compare(problem, mask, start, best);
  }
}

}  // namespace

Lanes rises_along_rays(const Problem& problem, std::size_t rays, const Lanes& mask, const Trial& best) {
  constexpr std::size_t kPoints = 6;
  const std::size_t n = problem.region.dimension();
  Sequence random(14, Purpose::kSearch);
  const Samples ends{n, problem.region.spread_points(rays, random)};
  Samples along{n, {}};
  for (std::size_t r = 0; r < rays; ++r) {
    for (std::size_t p = 0; p < kPoints; ++p) {
      // The first lies at any scale, and the last at the end, which may be a corner.
      const double reach = p == 0 ? std::ldexp(1, -static_cast<int>(random.below(12))) : 1;
      const double share =
          p + 1 == kPoints ? 1 : reach * (static_cast<double>(p) + random.uniform()) / (kPoints - 1);
      for (std::size_t j = 0; j < n; ++j)
        along.points.emplace_back(best.point[j] + share * (ends.point(r)[j] - best.point[j]));
    }
  }
  along.evaluate(problem.objective);
  Lanes rises = where(1 + 0 * best.value, mask, 0);
  Lanes highest = best.value;
  for (std::size_t at = 0; at < along.values.size(); ++at) {
    if (at % kPoints == 0) highest = best.value;
    const Lanes allowed = 1e3 * problem.tolerance(best.value) + 1e-12 * magnitude_of(highest);
    rises = where(highest - along.values[at] - allowed, 0, rises);
    highest = where(along.values[at] - highest, along.values[at], highest);
  }
  return rises;
}

void descend_from_samples(const Problem& problem, std::size_t samples, std::size_t starts, const Lanes& mask,
                          Trial& best) {
  const Region& region = problem.region;
  const std::size_t n = region.dimension();
  Sequence random(2, Purpose::kSearch);
  Samples found{n, region.spread_points(samples, random)};
  // More lie at every scale near the best point, and near the boundary.
  for (std::size_t p = 0; p < samples / 4; ++p) {
    const double tiny = std::ldexp(random.uniform(), -static_cast<int>(random.below(p % 4 == 0 ? 40 : 14)));
    const std::size_t far = 4 * random.below(samples / 4) + 3;
    for (std::size_t j = 0; j < n; ++j) {
      const Lanes between =
          best.point[j] + (p % 4 == 3 ? 1 - tiny : tiny) * (found.point(far)[j] - best.point[j]);
      found.points.push_back(between);
    }
  }
  found.evaluate(problem.objective);
  const double apart = n == 1 ? 0.04 : 0.15;
  for (std::size_t s = 0; s < starts; ++s) {
    const Trial start = found.lowest();
    found.drop_near(start.point, region, apart);
    found.drop_near(descend_and_compare(problem, mask, start, best).point, region, apart);
  }
}

void scan_axes(const Problem& problem, std::size_t points, bool in_pairs, const Lanes& mask, Trial& best) {
  const Region& region = problem.region;
  const std::size_t n = region.dimension();
  Lanes active = mask;
  for (int round = 0; round < 3 && any_positive(active); ++round) {
    const Lanes before = best.value;
    std::vector<LaneVector> moves;
    for (std::size_t j = 0; j < n; ++j) {
      Samples bottoms = other_valleys(problem, best, j, points);
      for (int rank = 0; rank < (in_pairs ? 2 : 1); ++rank) {
        const Trial start = bottoms.lowest();
        bottoms.drop_near(start.point, region, 0);
        LaneVector& move = moves.emplace_back(descend_and_compare(problem, active, start, best).point);
        for (std::size_t l = 0; l < n; ++l) move[l] = where(1 + 0 * start.value, move[l] - best.point[l], 0);
      }
    }
    if (in_pairs && n > 1) combine_moves(problem, moves, active, best);
    active = where(before - best.value - problem.tolerance(best.value), active, 0);
  }
}

}  // namespace nashlag
