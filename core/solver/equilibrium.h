// The reference equilibria. docs/equilibria.md says what is certified, and what is only searched.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/game/equilibrium.h"
#include "nashlag/game.h"

namespace nashlag {

struct Solution {
  /// Those to which descent leads from the most starts come first, so an unstable one comes last.
  std::vector<Equilibrium> equilibria;
  /// Whether points between them are equilibria too.
  bool continuum = false;
  /// If stationary points were rejected, the least that a player saves at one of them.
  std::optional<double> rejected_gain = {};
  std::string why_none = {};
  /// Whether the one equilibrium lies on a kink of the costs, where F is not 0 and others may adjoin it.
  bool on_kink = false;
};

/// The same for the same game, to the bit. `stop_check` is called often, and may throw to end the search.
Solution solve_game(
    const Game& game, const std::function<void()>& stop_check = [] {});

}  // namespace nashlag
