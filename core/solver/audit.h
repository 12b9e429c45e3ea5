#pragma once

#include <string>

#include "core/solver/equilibrium.h"

namespace nashlag {

/// Checks a user's `costs`, `gradient` and `potential`, plain and batched, against its `cost`: at sampled
/// points, and beside the equilibria that were found with them. Throws `std::invalid_argument` where they
/// disagree. Returns a warning for a potential that only has the right signs, or else nothing.
std::string audit_game(const Game& game, const Solution& solution);

}  // namespace nashlag
