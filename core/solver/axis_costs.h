// A game's costs at single points, and along its coordinates. Each is NaN where the game's code throws.
#pragma once

#include <span>
#include <vector>

#include "nashlag/game.h"

namespace nashlag {

double cost_or_nan(const Game& game, std::size_t player, std::span<const double> x);
/// For every player.
std::vector<double> costs_or_nan(const Game& game, std::span<const double> x);

/// A line through `x` along coordinate `j`, which is the player's. `x` is moved, and left as it was.
struct Axis {
  std::vector<double>* x;
  std::size_t player;
  std::size_t j;
};

/// Point by point, one for each coordinate of the players.
std::vector<Axis> axes_of(std::span<const Slice> players, std::span<std::vector<double>> points);

struct Shift {
  const Axis* axis;
  double length;
  /// Whether the player also draws towards its centre, so far that the point lies in its set.
  bool inward = false;
};

/// The cost of each axis's player, that far along it. Under equalities other coordinates move too, since the
/// cost may mean nothing beside them; slopes are then the gradient's part along the hull. A `BulkGame` has no
/// cost outside its sets.
std::vector<double> shifted_costs(const Game& game, std::span<const Shift> shifts);

}  // namespace nashlag
