#pragma once

#include <functional>

#include "core/game/oracle.h"

namespace nashlag {

struct DynamicsEnd {
  Joint point;
  bool at_rest;  ///< Whether no player wanted to move.
};

/// From each of up to `kLanes` starts, the players take turns at their best responses, for as long as their
/// gains keep falling. That needs no slopes, so it also comes to rest on kinks and plateaus. Play that reaches
/// a point that `is_known` has no end in the result.
std::vector<DynamicsEnd> best_response_dynamics(GameOracle& oracle, std::span<const double> stakes,
                                                std::span<const Joint> starts,
                                                const std::function<bool(const Joint&)>& is_known);

}  // namespace nashlag
