#pragma once

#include "core/learning/agent.h"
#include "core/sets/set_group.h"

namespace nashlag {

/// What one cohort's turn adds to the recorder's sums. The recorder adds it when the iteration is over, and so
/// in an order that depends on no thread.
struct TurnRecord {
  explicit TurnRecord(const Space& space)
      : moved(space.players().size()), estimate_squares(moved.size()), move_squares(moved.size()) {
    for (const SetPtr& set : space.sets()) inner_radius.push_back(inner_radii(*set));
  }

  void check_costs(ConstLaneSpan costs) {
    vectorized([&] {
      Lanes sum = 0;
      for (const Lanes& cost : costs) sum += 0 * cost;
      diverged += sum;
    });
  }

  void sample_estimates(const Space& space, const Agent::Step& applied) {
    has_estimates = true;
    vectorized([&] {
      for (const Slice& i : space.players()) {
        Lanes squares = 0;
        for (std::size_t j = i.first; j < i.last; ++j) squares += applied.gradient[j] * applied.gradient[j];
        estimate_squares[i.index] = where(applied.moving[i.index], squares, 0);
        moved[i.index] = where(applied.moving[i.index], 1, 0);
      }
    });
  }

  /// From `before`.
  void sample_moves(const Space& space, ConstLaneSpan after, ConstLaneSpan moving) {
    has_moves = true;
    vectorized([&] {
      for (const Slice& i : space.players()) {
        Lanes squares = 0;
        for (std::size_t j = i.first; j < i.last; ++j)
          squares += (after[j] - before[j]) * (after[j] - before[j]);
        move_squares[i.index] = squares * (1 / (inner_radius[i.index] * inner_radius[i.index]));
        moved[i.index] = where(moving[i.index], 1, 0);
      }
    });
  }

  Lanes diverged = 0;           ///< Zero until a cost is not finite, and NaN from then on.
  const Lanes* step = nullptr;  ///< Null unless it has learned in this iteration.
  bool has_estimates = false;
  bool has_moves = false;
  LaneVector before;
  LaneVector inner_radius, moved, estimate_squares, move_squares;  ///< By player.
};

}  // namespace nashlag
