#pragma once

#include "core/drift/coefficient_map.h"

namespace nashlag {

/// For drifting numbers that are prices on the players' own coordinates. Then each lane can have its own, for
/// one evaluation of the game and a correction. Empty for numbers that change the slopes in any other way.
///
/// `first` is the game where the numbers have those `values`. The caller must check the costs.
DriftingCostsMaker as_unit_prices(const CoefficientMap& map, std::shared_ptr<const Game> first,
                                  const std::vector<double>& values);

}  // namespace nashlag
