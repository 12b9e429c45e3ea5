// What runs are measured against, and what the user must be told about it.
#pragma once

#include <string>
#include <vector>

#include "core/input/value.h"
#include "experiments/common/listener.h"
#include "experiments/plan/study.h"

namespace nashlag {

struct Reference {
  Solution solution;
  std::vector<std::string> warnings;
};

/// Solves the game, and checks a user's code against itself. Throws an `InputError` that names the game.
Reference reference_for(const GameChoice& choice, Listener& listener, const FixedPlayers& fixed = {});

/// As `nashlag solve` prints it. It searches for the social optimum too.
Value solution_value(const GameChoice& choice, const Solution& solution, Listener& listener);
/// Throws `std::runtime_error` if there is none, and otherwise passes on the warnings.
void require_equilibrium(const GameChoice& game, const Reference& reference, const std::string& file,
                         Listener& listener);

}  // namespace nashlag
