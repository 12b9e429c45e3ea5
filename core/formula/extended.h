// A cost can be finite where its parts are too large or too small for a double, as in 1 / (1 + exp(1000 * x)).
// At such points a formula is worked out in numbers whose exponent has no such limit.
#pragma once

#include "core/formula/graph.h"

namespace nashlag::formula {

/// fraction * 2^exponent. The fraction is 0, not finite, or from 1/2 to 1 in size.
struct Extended {
  Extended(double value = 0, double twos = 0);

  /// Infinite or 0 if it is out of range.
  double as_double() const;
  /// The same, but a number that is out of range gives the largest or least double of its sign.
  double saturated() const;

  double fraction;
  double exponent;
};

/// As `compute`, and with the same bits where that stays in range.
Extended compute_extended(Operation operation, Extended a, Extended b, double c);

std::vector<double> saturated(std::span<const Extended> numbers);

/// By node.
std::vector<Extended> extended_values_at(const Graph& graph, std::span<const double> x);
/// By node, and saturated. So only a fault of the formula itself gives a value that is not finite.
std::vector<double> saturated_values_at(const Graph& graph, std::span<const double> x);

}  // namespace nashlag::formula
