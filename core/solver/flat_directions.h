#pragma once

#include "core/game/oracle.h"

namespace nashlag {

/// The directions d in which d.(Jacobian of F at x)d is least, if it is near 0 or below there. Each keeps to
/// the sets' equalities, and is about as long as the sets. A large game has none, since the Jacobian takes too
/// long.
std::vector<Joint> flat_directions(GameOracle& oracle, const Joint& x);

}  // namespace nashlag
