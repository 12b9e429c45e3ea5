// The reference equilibria. docs/equilibria.md says what is proven, and what is only searched.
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
  /// Whether one of them lies on a kink of the costs, where F is not 0.
  bool on_kink = false;
  bool proven = false;    ///< Whether it is proven of each that no player gains by leaving it.
  bool complete = false;  ///< Whether it is known that there is no other.
  /// By player: the mean of `stakes_at` them, or that at the centre if there is none.
  std::vector<double> stakes = {};

  bool has_one() const { return equilibria.size() == 1; }
};

/// The same for the same game, to the bit. `stop_check` is called often, and may throw to end the search.
Solution solve_game(
    const Game& game, const std::function<void()>& stop_check = [] {});

/// The equilibria to which those of a game nearby have moved. If one is lost, it searches anew.
Solution follow_solution(const Game& game, const Solution& last);

/// A certified equilibrium that the solution lacks, if a search from `start` leads to one.
std::optional<Equilibrium> unlisted_equilibrium_from(const Game& game, const Solution& solution,
                                                     const std::vector<double>& start);

}  // namespace nashlag
