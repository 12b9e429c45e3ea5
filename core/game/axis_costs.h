// A game's costs at single points, and along its coordinates. Each is NaN where the game's code throws.
#pragma once

#include <span>
#include <vector>

#include "nashlag/game.h"

namespace nashlag {

double cost_or_nan(const Game& game, std::size_t player, std::span<const double> x);
/// For every player.
std::vector<double> costs_or_nan(const Game& game, std::span<const double> x);
LaneVector costs_or_nan(const Game& game, ConstLaneSpan x, std::size_t lanes);
/// A row of all players' costs for each of the joint actions, which stand end to end.
std::vector<double> cost_rows(const Game& game, std::span<const double> points);

/// A line through `x` along coordinate `j`, which is the player's. `x` is moved, and left as it was.
struct Axis {
  std::vector<double>* x;
  std::size_t player;
  std::size_t j;
};

/// Point by point, one for each coordinate of the players.
std::vector<Axis> axes_of(std::span<const Slice> players, std::span<std::vector<double>> points);

struct Stride {
  const Axis* axis;
  double step;
};

/// The places on an axis at which a cost is wanted.
struct Pattern {
  std::span<const double> multiples;  ///< Of the step.
  /// Whether the player also draws towards its centre, so far that the point lies in its set.
  bool inward = false;
};

/// Stride by stride, the cost of its player at each place. Under equalities other coordinates move too, since
/// the cost may mean nothing beside them; derivatives are then the gradient's part along the hull. A
/// `BulkGame` has no cost outside its sets.
std::vector<double> shifted_costs(const Game& game, std::span<const Stride> strides, const Pattern& pattern);

}  // namespace nashlag
