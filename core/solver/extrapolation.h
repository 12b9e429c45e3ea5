#pragma once

#include "core/game/oracle.h"

namespace nashlag {

/// Where evenly spaced points of a linearly converging iteration are heading: the mix of them, with weights
/// that sum to 1, whose step is shortest (reduced rank extrapolation). Steps are measured in `length`.
Joint limit_of(const std::vector<Joint>& path, const Joint& length);

}  // namespace nashlag
