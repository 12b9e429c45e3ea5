// Means and widths over seeds, with their intervals. A value that is NaN leaves both ends unknown.
#pragma once

#include "experiments/summary/statistics.h"

namespace nashlag {

/// Student's interval, widened for skewed values.
Estimate mean_over_seeds(std::span<const double> values, const Tails& tails = {});

/// Of paired values, by Fieller's method. The mean of their ratios would put a method behind its own twin.
Estimate ratio_of_means(std::span<const double> top, std::span<const double> bottom, const Tails& tails = {});

/// The mean of values from 0 to 1.
Estimate share_over_seeds(std::span<const double> values);

/// The width of the 10-90% band of `top`, over that of `bottom` unless that is empty. With `relative`, each is
/// divided by its median.
Estimate width_of(std::span<const double> top, std::span<const double> bottom, bool relative,
                  const Tails& tails = {});

}  // namespace nashlag
