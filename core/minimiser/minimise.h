// The one search behind best responses and the social optimum. docs/equilibria.md describes it.
#pragma once

#include "core/minimiser/problem.h"

namespace nashlag {

struct Effort {
  double share;       ///< Of the saving: the error that it may leave.
  std::size_t steps;  ///< Of each descent, for each coordinate.
  // The next five are for an objective that is not known to be convex.
  std::size_t proof_budget = 0;  ///< In interval operations, for each lane.
  std::size_t samples = 0;
  std::size_t starts = 0;
  std::size_t scan_points = 0;
  bool scans_pairs = false;
  bool finishes_kinks = true;  ///< If not, it may stall on one.
  std::size_t rays = 0;  ///< If it rises along that many from the first bottom, no other valley is looked for.
};

struct Minimum {
  Trial best;
  Lanes saving;     ///< From the value at the start.
  Lanes convex;     ///< The mask of the lanes where the objective is known to be so.
  Lanes proven;     ///< The mask of those where no value is lower by more than the tolerance.
  Lanes rises = 0;  ///< The mask of those where it rises along every ray.
};

/// In the first `lanes` lanes, from a `start` in the region. An error of `floor` is negligible. Savings count
/// from `reference`, if that is given.
Minimum minimise(Objective& objective, const Region& region, ConstLaneSpan start, std::size_t lanes,
                 const Effort& effort, const Lanes& floor, const Lanes* reference = nullptr);

}  // namespace nashlag
