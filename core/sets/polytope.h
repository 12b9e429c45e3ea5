#pragma once

#include "core/sets/halfspaces.h"

namespace nashlag {

inline constexpr std::size_t kMaxPolytopeDimension = 200;

/// Throws `std::invalid_argument` if there are no rows, or they do not fit the bounds.
Halfspaces faces_of(const std::vector<std::vector<double>>& rows, const std::vector<double>& bounds);

/// `ball` must lie inside.
SetPtr polytope_with(Halfspaces faces, const Ball& ball);

}  // namespace nashlag
