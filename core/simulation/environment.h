#pragma once

#include "core/simulation/population.h"

namespace nashlag {

/// The game as the agents meet it: they play, and each observes what its method's `Signal` says.
class Environment {
 public:
  explicit Environment(const Batch& batch);

  /// Where an agent writes its play.
  Query query_of(const Agent& agent, ConstLaneSpan direction) {
    const Space& whole = game_.space();
    return {direction, coordinates_of(agent, whole, played_), coordinates_of(agent, whole, anchor_),
            coordinates_of(agent, whole, notes_)};
  }

  /// Asks the game, once all agents have played.
  void evaluate();

  struct Observed {
    ConstLaneSpan cost;    ///< With its offset and noise.
    ConstLaneSpan signal;  ///< What the method will be told of that.
    ConstLaneSpan note;
  };

  /// Once for each agent and iteration.
  Observed observed_by(const Agent& agent, double k);

  ConstLaneSpan played() const { return played_; }
  /// The costs of `played`, as they were observed, or as they would have been by a method that sees gradients.
  LaneVector costs() const;

  void transfer(Archive& archive) { archive(LaneSpan(played_), LaneSpan(costs_)); }

 private:
  /// Adds the offset and the noise of a query to consecutive players' costs.
  void disturb(double k, std::size_t first_player, std::uint32_t query, LaneSpan costs);

  Seeds seeds_;
  Lanes noise_, offset_;
  const Game& game_;
  std::size_t runs_;
  Signal signal_;
  bool noisy_ = false;
  bool shifted_ = false;
  LaneVector played_, anchor_, notes_, costs_;
  LaneVector other_costs_;  ///< The previous iteration's, or the anchor's.
  LaneVector scratch_;
};

}  // namespace nashlag
