// A cell's values of a measure, with the doubts that more seeds would not remove.
#pragma once

#include "experiments/summary/measures.h"

namespace nashlag {

struct Readings {
  std::vector<double> values;  ///< By seed.
  /// The standard error that the sample of iterations leaves in each. Empty for a measure that is exact.
  std::vector<double> errors = {};
  SearchMargin margin = {};
  bool is_signed = false;  ///< Otherwise the bounds of positive values are not negative.

  bool is_exact() const;
  /// What sampling may have added to a value, or taken from it, but for that chance.
  double sampling_margin(std::size_t seed, double tail) const;
  /// The least (`side` -1) or the most (1) that each value could be, or the value itself (0). All seeds sample
  /// the same iterations and share one search, so all may be off in the same direction.
  std::vector<double> bounds(int side, double tail) const;
};

/// Of the cell as it was run.
Readings readings_of(const Measure& measure, const Results& results, std::size_t cell);
/// Of its method at its best, if a search has chosen the cell. With `larger_budget` times the points, the
/// search would leave a margin that is about as many times smaller.
Readings tuned_readings_of(const Measure& measure, const Results& results, std::size_t cell,
                           double larger_budget = 1);
/// The same, but infinite where there is none, so that a failed run loses to every other.
Readings scores_of(const Measure& measure, const Results& results, std::size_t cell);

/// Gives a statistic of `top`, or of its pairs with `bottom` unless that is empty.
using Statistic = std::function<Estimate(const std::vector<double>& top, const std::vector<double>& bottom)>;
/// The statistic's interval, widened to hold wherever the values lie within their bounds.
Estimate within_bounds(const Statistic& statistic, const Readings& top, const Readings& bottom,
                       const Tails& tails);

Estimate median_of(const Readings& readings);
/// The median of the ratios, seed by seed, or of the differences.
Estimate paired_ratio(const Readings& a, const Readings& b);
Estimate paired_difference(const Readings& a, const Readings& b, const Tails& tails = {});

}  // namespace nashlag
