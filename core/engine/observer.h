#pragma once

#include "core/engine/environment.h"
#include "core/engine/team.h"

namespace nashlag {

/// What all the players play, and what each then sees of the game, as its method's `Signal` says.
class Observer {
 public:
  /// With `always_costs`, costs are worked out even for a method that sees gradients.
  Observer(const Batch& batch, const Environment& environment, bool always_costs);

  /// Where a team writes its play.
  Query query_of(const Team& team, ConstLaneSpan direction) {
    return {direction, team.own_coordinates(played_), team.own_coordinates(anchor_),
            team.own_coordinates(notes_)};
  }
  ConstLaneSpan played() const { return played_; }

  /// Asks the game, once all teams have played.
  void observe();

  struct Seen {
    ConstLaneSpan cost;    ///< With its offset and noise.
    ConstLaneSpan signal;  ///< What the method will be told of that.
    ConstLaneSpan note;
  };

  /// Once for each team and iteration.
  Seen seen_by(const Team& team, double k);

 private:
  const Batch& batch_;
  const Environment& environment_;
  Signal signal_;
  bool needs_costs_;
  LaneVector played_, anchor_, notes_, costs_;
  LaneVector other_costs_;  ///< The previous iteration's, or the anchor's.
  LaneVector difference_;
};

}  // namespace nashlag
