#pragma once

#include "core/methods/orthogonal/parts.h"

namespace nashlag::orthogonal {

/// Sorts each player's costs back into their periods, and gives those out in order. A period is given out when
/// it is whole, or when later costs have overtaken it by more than they usually do. What comes after that is
/// dropped.
class PeriodBuffer {
 public:
  PeriodBuffer(std::size_t players, std::size_t period, const Remember& remember, LaneVector& ring);

  /// At iteration k. The others are by player, as in `Feedback`.
  void receive(double k, ConstLaneSpan origins, ConstLaneSpan costs);

  /// The number of the period that the player is given next, from 0.
  Lanes next(std::size_t player) const { return given_[player] * (1 / static_cast<double>(period_)); }
  /// Writes that period's costs, NaN where one is missing. In the lanes of `asking` where it is ready, moves on
  /// and returns 1. Elsewhere all are NaN.
  Lanes take(std::size_t player, const Lanes& asking, LaneSpan costs);
  /// Positive where several periods wait, as after an outage.
  Lanes behind(std::size_t player) const {
    return frontier_[player] - (given_[player] + 3 * period_ + 2 * patience_[player]);
  }

 private:
  std::size_t wrap() const { return whole(capacity_[0][0]) - 1; }
  void adapt_patience(double k, ConstLaneSpan origins);
  /// For costs that are all awaited, and of one iteration.
  void store_alike(std::size_t origin, ConstLaneSpan costs);
  void scatter(ConstLaneSpan origins, ConstLaneSpan costs);
  void grow();

  std::size_t players_;
  std::size_t period_;
  LaneVector& ring_;   ///< By iteration modulo the capacity, then by player.
  LaneSpan capacity_;  ///< A power of two, the same in every lane.
  // By player.
  LaneSpan given_;     ///< The last iteration that was given out.
  LaneSpan frontier_;  ///< The latest iteration whose cost has come.
  LaneSpan age_;       ///< The typical age of a cost when it comes.
  LaneSpan patience_;  ///< How far the frontier may pass a period that is not whole.
};

}  // namespace nashlag::orthogonal
