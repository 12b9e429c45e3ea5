#include "core/limits/price_operator.h"

#include <bit>

#include "core/math/lane_access.h"

namespace nashlag {
namespace {

// Shares of the price change that would remove an excess: one is posted at once, and one added to the level.
constexpr double kProportional = 0.5;
constexpr double kIntegral = 0.5;
/// A slack that changes by less than this share has not answered the falling price.
constexpr double kUnanswered = 0.02;
/// By this share the fall then speeds up, in each round trip.
constexpr double kHastening = 0.25;
// The reactions shrink by a factor at each overshoot, down to the least, and recover by a share in each round
// trip.
constexpr double kOvershoot = 0.7;
constexpr double kLeastDamping = 1.0 / 64;
constexpr double kRecovery = 0.1;

/// The players need about one cost for each coordinate before they can answer a price. A power of two also
/// keeps the prices still during each period of `orthogonal`.
double usual_interval(std::size_t dimension) {
  return static_cast<double>(std::clamp<std::size_t>(std::bit_ceil(dimension + 2), 32, 512));
}

}  // namespace

PriceOperator::PriceOperator(const LimitScales& scales, std::size_t dimension,
                             const std::array<OperatorSettings, kLanes>& settings)
    : responses_(scales.response),
      sums_(zero_lanes(responses_.size())),
      levels_(sums_),
      prices_(sums_),
      hastes_(sums_.size(), 1),
      slacks_(sums_),
      dampings_(hastes_),
      trends_(sums_) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    gain_[lane] = settings[lane].gain;
    every_[lane] = settings[lane].every > 0 ? settings[lane].every : usual_interval(dimension);
  }
  next_posting_ = every_;
}

void PriceOperator::learn(std::uint32_t k, FeedbackSource& source) {
  while (const Delivery* const delivery = source.next()) {
    vectorized([&] {
      const Lanes& origin = delivery->origin[0];
      count_ += where(origin, 1, 0);
      ages_ += where(origin, k - origin, 0);
      for (std::size_t j = 0; j < sums_.size(); ++j) sums_[j] += where(origin, delivery->note[j], 0);
    });
  }
  const Lanes due = (k + 1) - next_posting_;
  if (any_positive(due)) post(due);
}

/// If the players answer more strongly than was expected, excess and slack alternate.
void PriceOperator::damp(std::size_t limit, const Lanes& informed, const Lanes& mean, const Lanes& share) {
  Lanes& trend = trends_[limit];
  const Lanes next = trend + share * (mean - trend);
  const Lanes factor = where(0 - next * trend, kOvershoot, 1 + kRecovery * share);
  dampings_[limit] = where(informed, clipped(factor * dampings_[limit], kLeastDamping, 1.0), dampings_[limit]);
  trend = where(informed, next, trend);
}

/// A price that is far too high leaves the players at the edge of their sets, where the slack no longer tells
/// by how much. So its fall speeds up for as long as nobody answers it.
void PriceOperator::hasten(std::size_t limit, const Lanes& informed, const Lanes& mean, const Lanes& share) {
  Lanes& slack = slacks_[limit];
  const Lanes unanswered = where(levels_[limit], -kUnanswered * slack - magnitude_of(mean - slack), 0);
  hastes_[limit] =
      where(informed, where(unanswered, hastes_[limit] * (1 + kHastening * share), 1), hastes_[limit]);
  slack = where(informed, where(unanswered, slack, mean), slack);
}

void PriceOperator::post(const Lanes& due) {
  const Lanes informed = where(due, count_, 0);
  // A value reaches the operator late, and the players learn of its price as late again.
  const Lanes share = every_ / (every_ + 2 * ages_ / count_);
  for (std::size_t j = 0; j < prices_.size(); ++j) {
    const Lanes mean = sums_[j] / count_;
    damp(j, informed, mean, share);
    hasten(j, informed, mean, share);
    const Lanes correction = gain_ * dampings_[j] * mean / responses_[j];
    levels_[j] =
        where(informed, larger(levels_[j] + kIntegral * share * hastes_[j] * correction, 0), levels_[j]);
    prices_[j] = where(informed, larger(levels_[j] + kProportional * correction, 0), prices_[j]);
    sums_[j] = where(due, 0, sums_[j]);
  }
  count_ = where(due, 0, count_);
  ages_ = where(due, 0, ages_);
  next_posting_ += where(due, every_, 0);
}

}  // namespace nashlag
