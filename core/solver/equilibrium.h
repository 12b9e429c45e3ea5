// The reference equilibria. docs/equilibria.md says what is proven, and what is only searched.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "core/game/equilibrium.h"
#include "nashlag/game.h"

namespace nashlag {

/// The same for the same game, to the bit. `stop_check` is called often, and may throw to end the search.
/// After `most_steps` such calls, it returns what it has found.
Solution solve_game(
    const Game& game, const std::function<void()>& stop_check = [] {}, double most_steps = HUGE_VAL);

/// The equilibria to which those of a game nearby have moved. If one is lost, it searches anew.
Solution follow_solution(const Game& game, const Solution& last);

/// A certified equilibrium that the solution lacks, if a search from `start` leads to one. Those that
/// are `trusted` have their certificate already.
std::optional<Equilibrium> unlisted_equilibrium_from(const Game& game, const Solution& solution,
                                                     const std::vector<double>& start,
                                                     std::span<const std::vector<double>> trusted = {});

}  // namespace nashlag
