#pragma once

#include "core/game/oracle.h"

namespace nashlag {

/// By player: how much its own move changes its cost, when all actions move from `x` by about their magnitudes.
/// What a player gains is small or large beside this.
std::vector<double> stakes_at(GameOracle& oracle, const Joint& x);
/// Their mean over the points, or those at the centre if there is none.
std::vector<double> mean_stakes_at(GameOracle& oracle, std::vector<Joint> points);

/// Whether the slopes at `x` promise some player a large gain. At an equilibrium, that shows a kink.
bool slopes_promise_gain(GameOracle& oracle, const Joint& x);

/// One player's move away from a joint action.
struct Deviation {
  std::size_t player = 0;
  Joint point = {};  ///< The joint action after the move.
  double gain = 0;   ///< What the player saves.
  /// Whether that is more than rounding and the error of the joint action can explain.
  bool real = false;
  bool proven = true;      ///< Whether it is proven that no player saves noticeably more.
  bool convex = true;      ///< Whether each cost is known to be so.
  bool one_valley = true;  ///< Whether each cost is convex, or was seen to rise on all sides.
};

struct Scrutiny {
  bool is_stationary;          ///< Then a convex cost needs no further proof.
  bool stops_at_first;         ///< Of the real gains.
  bool spares_proofs = false;  ///< It spends on a proof only what a measure does.
};

/// Finds each player's best response to `x`. Returns the largest real gain, or else the largest.
Deviation best_deviation(GameOracle& oracle, const Joint& x, const Scrutiny& scrutiny);

}  // namespace nashlag
