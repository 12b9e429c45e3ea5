#pragma once

#include "core/limits/shared_limits.h"
#include "nashlag/game.h"

namespace nashlag {

/// Orders of magnitude, by limit, in the game's own units. None rests on an equilibrium.
struct LimitScales {
  std::vector<double> value;  ///< By how much its value varies over the sets.
  std::vector<double> price;  ///< A price whose charge is about as steep as the costs.
  /// By how much its value falls, at most, when its price and those that act alike rise by 1.
  std::vector<double> response;
};

LimitScales scales_of(const Game& game, const SharedLimits& limits);

}  // namespace nashlag
