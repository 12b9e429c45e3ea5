#include "core/limits/limit_scales.h"

#include <cmath>

#include "core/math/lane_access.h"
#include "core/solver/scaling.h"

namespace nashlag {
namespace {

double finite_or_zero(double value) { return std::isfinite(value) ? value : 0; }

/// By coordinate: the root mean square of a limit's slope over the sample.
Joint typical_slopes(const SharedLimits& limits, std::size_t limit, ConstLaneSpan sample) {
  LaneVector prices = zero_lanes(limits.size());
  prices[limit] = 1;
  LaneVector gradient(sample.size());
  limits.charge_gradient(sample, prices, kLanes, gradient);
  Joint slopes;
  for (const Lanes& slope : gradient)
    slopes.push_back(finite_or_zero(std::sqrt(sum_of_lanes(slope * slope) / kLanes)));
  return slopes;
}

}  // namespace

LimitScales scales_of(const Game& game, const SharedLimits& limits) {
  GameOracle oracle(game);
  const LaneVector sample = sample_of(game);
  const Joint& centre = game.space().centre();
  const Scaling scaling(oracle, centre, 1);
  const Joint gradient = oracle.pseudo_gradient(centre);
  const std::size_t n = centre.size();
  // A cost that is nearly linear would promise a response without bound.
  Joint steepness(n);
  for (std::size_t c = 0; c < n; ++c)
    steepness[c] = finite_or_zero(scaling.stiffness()[c] + 0.1 * std::abs(gradient[c]));
  const auto yield = [&](std::size_t c) { return steepness[c] > 0 ? scaling.length()[c] / steepness[c] : 0; };

  LimitScales scales;
  Joint roots;       // By limit: the root of its response to its own price.
  Joint overlap(n);  // Gershgorin's bound, on the matrix of responses with a unit diagonal, needs this sum.
  for (std::size_t j = 0; j < limits.size(); ++j) {
    const Joint slopes = typical_slopes(limits, j, sample);
    double value = 0;
    double cost = 0;
    double own = 0;
    for (std::size_t c = 0; c < n; ++c) {
      value += slopes[c] * oracle.sizes()[c];
      cost += slopes[c] > 0 ? (steepness[c] + std::abs(finite_or_zero(gradient[c]))) * oracle.sizes()[c] : 0;
      own += slopes[c] * slopes[c] * yield(c);
    }
    scales.value.push_back(value > 0 ? value : 1);
    scales.price.push_back(cost > 0 ? cost / value : 1);
    roots.push_back(std::sqrt(own));
    for (std::size_t c = 0; c < n && own > 0; ++c) overlap[c] += slopes[c] / roots[j];
  }
  for (std::size_t j = 0; j < limits.size(); ++j) {
    const Joint slopes = typical_slopes(limits, j, sample);
    double response = 0;
    for (std::size_t c = 0; c < n; ++c) response += roots[j] * slopes[c] * yield(c) * overlap[c];
    scales.response.push_back(response > 0 ? response : scales.value[j] / scales.price[j]);
  }
  return scales;
}

}  // namespace nashlag
