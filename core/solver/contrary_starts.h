#pragma once

#include "core/game/oracle.h"

namespace nashlag {

/// Of many sampled points, the few at which descent leads most directly away from the equilibrium. There are
/// such points beside every other equilibrium, however few starts it draws, and a monotone game has none.
std::vector<Joint> contrary_starts(GameOracle& oracle, const Joint& equilibrium);

}  // namespace nashlag
