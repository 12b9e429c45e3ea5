#pragma once

#include <vector>

#include "nashlag/game.h"

namespace nashlag {

struct Slope {
  double value;
  double error;  ///< An estimate. It is large at a kink, and where rounding swamps the cost's changes.
};

// The first step, as a share of the inner radius. A wider one takes more costs, and loses fewer digits.
inline constexpr double kQuickStep = 0x1p-10;
inline constexpr double kCarefulStep = 0x1p-5;

/// The slope of a player's cost along coordinate `j`, from differences. `x` is left as it was.
Slope slope_of_cost(const Game& game, std::size_t player, std::vector<double>& x, std::size_t j,
                    double first_step);

/// The same from two costs, which is enough far from an equilibrium.
double rough_slope_of_cost(const Game& game, std::size_t player, std::vector<double>& x, std::size_t j);

/// NaN where the cost throws.
double cost_or_nan(const Game& game, std::size_t player, std::span<const double> x);
/// The same for every player.
std::vector<double> costs_or_nan(const Game& game, std::span<const double> x);

}  // namespace nashlag
