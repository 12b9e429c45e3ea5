// The parts of `minimise`. A mask is positive in the lanes that it selects, and no lane affects another.
#pragma once

#include "core/game/objective.h"
#include "core/math/lane_access.h"
#include "core/minimiser/region.h"

namespace nashlag {

/// A point of the region, with its value.
struct Trial {
  LaneVector point;
  Lanes value;

  void take(ConstLaneSpan other, const Lanes& its_value, const Lanes& mask) {
    for (std::size_t j = 0; j < point.size(); ++j) point[j] = where(mask, other[j], point[j]);
    value = where(mask, its_value, value);
  }

  /// Any finite value is better than NaN.
  void take_if_better(ConstLaneSpan other, const Lanes& its_value, const Lanes& mask) {
    const Lanes saving = where(1 + 0 * value, value - its_value, 1 + 0 * its_value);
    take(other, its_value, where(saving + 0 * its_value, mask, 0));
  }
};

struct Problem {
  Objective& objective;
  const Region& region;
  Lanes reference;         ///< The value that savings count from.
  Lanes floor;             ///< An error that is negligible, however small the saving is.
  double share;            ///< An error that is negligible, as a share of the saving.
  std::size_t most_steps;  ///< Of a descent.
  bool finishes_kinks;

  /// How far above the least value `value` may lie.
  Lanes tolerance(const Lanes& value) const {
    return floor + share * magnitude_of(reference - value) + rounding_of(value);
  }
  static Lanes rounding_of(const Lanes& value) { return 0x1p-50 * magnitude_of(value); }
};

/// Around a point of an objective that is not convex, a wider ellipsoid would reach into other valleys.
inline constexpr double kLocalReach = 1.0 / 16;

// Each improves `best` in the lanes of `mask`. The first two return the mask of those where the slopes show
// that a convex objective has no lower value, within the tolerance.

/// Projected gradient steps of Barzilai and Borwein's length. They are quick, but stall on a kink.
Lanes descend(const Problem& problem, const Lanes& mask, Trial& best);
/// The ellipsoid method, in a share of the region around `best`. It is slow, but no kink stops it.
Lanes cut_ellipsoids(const Problem& problem, const Lanes& reach, const Lanes& mask, Trial& best);
/// Differences can make a kink look like a smooth minimum. Returns the mask where short moves show one.
Lanes find_blurred_kinks(const Problem& problem, const Lanes& mask, const Trial& best);

/// The mask of the lanes where the objective never falls along `rays` lines that lead away from `best`.
Lanes rises_along_rays(const Problem& problem, std::size_t rays, const Lanes& mask, const Trial& best);
/// Descends from the best of `samples` points that lie apart.
void descend_from_samples(const Problem& problem, std::size_t samples, std::size_t starts, const Lanes& mask,
                          Trial& best);
/// Looks for another valley along each axis, at `points` places, and perhaps along two axes at once.
void scan_axes(const Problem& problem, std::size_t points, bool in_pairs, const Lanes& mask, Trial& best);

/// For one lane of an objective with enclosures. True if it proves, in at most `budget` interval operations,
/// that no value is lower than the best by more than the tolerance.
bool branch_and_bound(const Problem& problem, std::size_t budget, std::size_t lane, Trial& best);

}  // namespace nashlag
