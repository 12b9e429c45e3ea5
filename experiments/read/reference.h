// What runs are measured against, and what the user must be told about it.
#pragma once

#include <string>
#include <vector>

#include "core/solver/equilibrium.h"

namespace nashlag {

struct Reference {
  Solution solution;
  std::vector<std::string> warnings;
};

/// Solves the game, and checks a user's code against itself. Throws an `InputError` that starts with `source`.
Reference reference_for(const Game& game, const std::string& source);

}  // namespace nashlag
