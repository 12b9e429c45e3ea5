#pragma once

#include "core/limits/variational.h"
#include "core/solver/social_optimum.h"

namespace nashlag {

/// As `find_social_optimum`, but among the joint actions that meet the shared limits.
std::optional<SocialOptimum> find_limited_optimum(const Game& game, const Coupling& coupling,
                                                  const Solution& solution,
                                                  const std::function<void()>& stop_check);

}  // namespace nashlag
