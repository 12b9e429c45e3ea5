#pragma once

#include <span>
#include <vector>

#include "core/measures/measure.h"

namespace nashlag {

/// A value with its 95% interval. NaN where there is too little data.
struct Estimate {
  double value = kNone;
  double low = kNone;
  double high = kNone;
};

/// The chance with which each end of an interval may miss the truth.
struct Tails {
  double low = 0.025;
  double high = 0.025;

  /// For that many intervals at once (Bonferroni).
  Tails shared_by(double count) const { return {low / count, high / count}; }
};

/// With fewer seeds, they would all fall on one side of the median more often than that, so no end is given.
std::size_t seeds_for(double tail);

struct Spread {
  std::size_t count = 0;
  double q10 = kNone;
  double median = kNone;
  double q90 = kNone;
  double mean = kNone;
};

// NaNs are passed over. Quantiles interpolate between ranks, as NumPy's do by default.

/// Reorders `values`.
Spread spread_of(std::span<double> values);
double quantile_of(std::vector<double> values, double share);

/// The median, with the interval of the exact sign test, which holds for any distribution.
Estimate median_of(std::vector<double> values, const Tails& tails = {});

/// a[i] - b[i], and 0 where they are equal, even if infinite.
std::vector<double> differences_of(std::span<const double> a, std::span<const double> b);
/// a[i] / b[i], and 1 where they are equal.
std::vector<double> ratios_of(std::span<const double> a, std::span<const double> b);

}  // namespace nashlag
