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

/// The median, with its percentile bootstrap interval. That is an order statistic whose rank depends on the
/// count alone, so it is computed exactly, with no resampling.
Estimate median_of(std::vector<double> values);

std::vector<double> differences_of(std::span<const double> a, std::span<const double> b);
/// a[i] / b[i], and 1 where they are equal.
std::vector<double> ratios_of(std::span<const double> a, std::span<const double> b);
/// Their median.
Estimate paired_ratio(std::span<const double> a, std::span<const double> b);

}  // namespace nashlag
