#pragma once

#include "core/game/capabilities.h"

namespace nashlag {

/// Whether all the players have one dimension, and no equalities.
bool can_be_grouped(const Space& space);

/// One run of a game, as a game of its `PlayerGroups`. Each lane gets the bits that its player would get in the
/// game itself. Unlike other games, it is for one simulation alone, and its lanes affect each other.
class GroupedGame final : public Game {
 public:
  /// Both must outlive it.
  GroupedGame(const Game& whole, Threads& threads, std::size_t parts);

  const Game& whole() const { return whole_; }
  const PlayerGroups& groups() const { return groups_; }

  /// Throws, since a group has no single cost.
  double cost(std::size_t group, std::span<const double> x) const override;
  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_group) const override;
  bool gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const override;

 private:
  const Game& whole_;
  PlayerGroups groups_;
  GroupedCosts own_costs_;  ///< Empty if the game must be asked in its own layout.
  mutable LaneVector x_, answers_;
};

}  // namespace nashlag
