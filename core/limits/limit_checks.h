// What only the values of shared limits can show.
#pragma once

#include "core/game/players.h"
#include "core/limits/limit_scales.h"

namespace nashlag {

/// Searches the sets for points that show a limit not to be finite, or not convex. Throws `InputError`.
void require_convex(const Game& game, const SharedLimits& limits, const LimitScales& scales);

/// Why no joint action meets all the limits, with their names. Empty unless that is proven. The search starts
/// from `best`, and leaves its last point there.
std::string why_infeasible(const Game& game, const SharedLimits& limits, const LimitScales& scales,
                           const FixedPlayers& fixed, std::vector<double>& best);

inline std::string why_infeasible(const Game& game, const SharedLimits& limits, const LimitScales& scales,
                                  const FixedPlayers& fixed = {}) {
  std::vector<double> start = game.space().centre();
  return why_infeasible(game, limits, scales, fixed, start);
}

}  // namespace nashlag
