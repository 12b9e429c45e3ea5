// The objectives of any game: its own if it offers them, and otherwise from its costs.
#pragma once

#include "core/game/objective.h"
#include "nashlag/game.h"

namespace nashlag {

std::unique_ptr<Deviations> deviations_of(const Game& game, const Profiles& profiles);

/// The sum of all costs, as a function of the joint action, in the first lane. `stop_check` is called before a
/// user's code is, and may throw.
std::shared_ptr<Objective> social_cost_of(
    const Game& game, std::function<void()> stop_check = [] {});

}  // namespace nashlag
