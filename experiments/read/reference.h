// What runs are measured against, and what the user must be told about it.
#pragma once

#include <string>
#include <vector>

#include "core/input/value.h"
#include "core/solver/equilibrium.h"
#include "experiments/common/listener.h"

namespace nashlag {

struct Reference {
  Solution solution;
  std::vector<std::string> warnings;
};

/// Solves the game, and checks a user's code against itself. Throws an `InputError` that starts with `source`.
Reference reference_for(const Game& game, const std::string& source, Listener& listener);

/// As `nashlag solve` prints it. It searches for the social optimum too.
Value solution_value(const Game& game, const Solution& solution, Listener& listener);
/// Throws `std::runtime_error` if there is none, and otherwise passes on the warnings.
void require_equilibrium(const Reference& reference, const std::string& file, Listener& listener);

}  // namespace nashlag
