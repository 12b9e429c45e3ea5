#pragma once

#include <limits>

#include "core/math/lane_access.h"

namespace nashlag {

/// How feedback waited, summed over each run's players and iterations.
struct QueueTally {
  static constexpr double kUnchecked = -std::numeric_limits<double>::infinity();

  Lanes applied = 0;
  Lanes idle = 0;
  Lanes staleness = 0;
  Lanes max_staleness = 0;
  /// Positive in the runs that meet the conditions of the paper's Lemma 3. There the next two are never
  /// positive.
  Lanes lemma_applies = 0;
  Lanes idle_excess = kUnchecked;  ///< A player's idle iterations so far, less the longest delay and 1.
  Lanes overdue = kUnchecked;      ///< The iteration of use, less the origin and its longest delay.
  double turns = 0;

  // In these two, an entry of `origins` stands for `players`.

  void count_idle(ConstLaneSpan origins, double players, const Lanes& longest, LaneSpan idle_so_far) {
    Lanes count = 0;
    Lanes most = kUnchecked;
    for (std::size_t i = 0; i < origins.size(); ++i) {
      count += where(origins[i], 0, 1);
      idle_so_far[i] += where(origins[i], 0, 1);
      most = larger(most, where(origins[i], kUnchecked, idle_so_far[i]));
    }
    turns += players * static_cast<double>(origins.size());
    idle += players * count;
    idle_excess = larger(idle_excess, most - longest - 1);
  }

  /// Returns the oldest origin, or 0 where there is none.
  Lanes count_use(ConstLaneSpan origins, double players, double k) {
    Lanes count = 0;
    Lanes sum = 0;
    Lanes age = -1;
    for (const Lanes& origin : origins) {
      count += where(origin, 1, 0);
      sum += origin;
      age = larger(age, where(origin, k - origin, -1));
    }
    applied += players * count;
    staleness += players * (k * count - sum);
    max_staleness = larger(max_staleness, age);
    return where(count, k - age, 0);
  }
};

}  // namespace nashlag
