// A descent for a game whose costs are dear. It learns a linear model of F from its own steps, and does its
// work on that.
#pragma once

#include <functional>
#include <optional>

#include "core/solver/stationary.h"

namespace nashlag {

/// None if it does not reach a stationary point soon, as on a kink.
std::optional<Candidate> secant_descent_from(GameOracle& oracle, const Joint& start);

/// Whether such a descent comes to a point that `is_goal`.
bool secant_descent_reaches(GameOracle& oracle, const Joint& start,
                            const std::function<bool(const Joint&)>& is_goal);

}  // namespace nashlag
