#pragma once

#include <limits>

#include "core/math/lane_access.h"

namespace nashlag {

/// How feedback waited, summed over each run's players and iterations.
struct QueueTally {
  static constexpr double kUnchecked = -std::numeric_limits<double>::infinity();

  Lanes applied = 0;
  Lanes idle = 0;
  /// The ages of what was applied. The first part is a multiple of 2^32, so that both stay exact, and their sum
  /// is the same in any order.
  Lanes carried_ages = 0, recent_ages = 0;
  Lanes max_staleness = 0;
  /// Positive in the runs that meet the conditions of the paper's Lemma 3. There the next two are never
  /// positive.
  Lanes lemma_applies = 0;
  Lanes idle_excess = kUnchecked;  ///< A player's idle iterations so far, less the longest delay and 1.
  Lanes overdue = kUnchecked;      ///< The iteration of use, less the origin and its longest delay.
  double turns = 0;

  // In these two, each lane of an entry of `origins` stands for as many players as `weights` says.

  void count_idle(ConstLaneSpan origins, const Lanes* weights, const Lanes& longest, LaneSpan idle_so_far) {
    Lanes count = 0;
    Lanes most = kUnchecked;
    for (std::size_t i = 0; i < origins.size(); ++i) {
      count += where(origins[i], 0, weights[i]);
      idle_so_far[i] += where(origins[i], 0, 1);
      most = larger(most, where(origins[i], kUnchecked, idle_so_far[i]));
    }
    idle += count;
    idle_excess = larger(idle_excess, most - longest - 1);
  }

  /// Returns the oldest origin, or 0 where there is none.
  Lanes count_use(ConstLaneSpan origins, const Lanes* weights, double k) {
    Lanes count = 0;
    Lanes sum = 0;
    Lanes age = -1;
    for (std::size_t i = 0; i < origins.size(); ++i) {
      count += where(origins[i], weights[i], 0);
      sum += weights[i] * origins[i];
      age = larger(age, where(origins[i], k - origins[i], -1));
    }
    applied += count;
    const Lanes ages = recent_ages + (k * count - sum);
    const Lanes carry = (ages + 0x1.8p84) - 0x1.8p84;
    carried_ages += carry;
    recent_ages = ages - carry;
    max_staleness = larger(max_staleness, age);
    return where(age + 1, k - age, 0);
  }

  /// Takes over the counts of other players of the same runs.
  void take(QueueTally& other);
  /// For one run with players in the lanes: the whole tally, in every lane.
  QueueTally across_lanes() const;
};

}  // namespace nashlag
