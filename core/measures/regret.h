#pragma once

#include "core/measures/measure.h"
#include "core/measures/play_sample.h"

namespace nashlag {

/// By player: its mean cost so far, less the least mean cost of one fixed action against the same play of the
/// others. It is NaN for a player who is left out.
struct Regrets {
  std::uint32_t k = 0;
  LaneVector by_player = {};
  LaneVector responses = {};  ///< Those actions, as a joint one.
};

struct History {
  PlaySample sample;
  const EquilibriumPath& path;
  mutable std::map<std::uint32_t, std::shared_ptr<const StageGame>> stages =
      {};                        ///< Of some sampled iterations.
  mutable Regrets regrets = {};  ///< The last that were worked out.
};

/// They are worked out once for each iteration, however many measures ask.
const Regrets& regrets_of(const Play& play);
/// The standard error that the sample and the search leave in the worst player's regret.
Lanes regret_error_of(const Play& play);

}  // namespace nashlag
