#pragma once

#include <vector>

#include "nashlag/game.h"

namespace nashlag {

/// By player: the standard deviation of its cost over random joint actions, which are the same at every call.
std::vector<double> cost_spreads(const Game& game);

}  // namespace nashlag
