#pragma once

#include <optional>
#include <vector>

namespace nashlag {

struct Equilibrium {
  std::vector<double> point;
  double residual = 0;         ///< The natural residual, in the game's units.
  double scaled_residual = 0;  ///< The same, free of units.
  double gain = 0;             ///< The most that one player was found to save by deviating.
  std::optional<double> potential = {};
  std::vector<double> prices = {};  ///< By shared limit.
};

}  // namespace nashlag
