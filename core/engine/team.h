#pragma once

#include <memory>
#include <vector>

#include "core/engine/batch.h"
#include "core/learning/random_directions.h"

namespace nashlag {

/// Consecutive players that are advanced together. A large game is cut into teams so that an iteration's work
/// on each fits the cache.
struct Team {
  /// `starts` and `dimensions` are those of all the game's players.
  Team(const Batch& batch, std::size_t first, std::size_t count, ConstLaneSpan starts,
       std::shared_ptr<const std::vector<std::size_t>> dimensions);

  /// The team's part of an array over the whole game.
  LaneSpan own_players(LaneVector& all) const {
    return LaneSpan(all).subspan(first_player, space.players().size());
  }
  LaneSpan own_coordinates(LaneVector& all) const {
    return all.empty() ? LaneSpan() : LaneSpan(all).subspan(first_coordinate, space.dimension());
  }

  std::size_t index;  ///< Among the teams.
  std::size_t first_player;
  std::size_t first_coordinate;
  Space space;
  RandomDirections random;
  std::shared_ptr<const std::vector<std::size_t>> game_dimensions;  ///< Which the learner refers to.
  std::vector<double> start;                                        ///< Likewise.
  ContractCheck conduct;
  std::unique_ptr<Learner> learner;
};

/// Held by pointer because learners and mailboxes refer to their spaces.
using Teams = std::vector<std::unique_ptr<Team>>;

Teams form_teams(const Batch& batch);
/// Of each player.
std::vector<std::size_t> dimensions_of(const Game& game);
/// The players of each team but the last.
std::size_t team_size(const Game& game);
/// The most coordinates that a team has.
std::size_t widest(const Teams& teams);

inline bool has_note(const MethodType& type) { return type.keeps_note || type.signal == Signal::kGradient; }

}  // namespace nashlag
