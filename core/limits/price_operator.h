#pragma once

#include "core/archive/archive.h"
#include "core/feedback/source.h"
#include "core/limits/limit_scales.h"

namespace nashlag {

/// The study key "operator".
struct OperatorSettings {
  double gain = 1;          ///< A factor on all its reactions. At 0 the prices stay 0.
  std::uint32_t every = 0;  ///< The iterations between two postings; 0 to have them chosen.
};

/// It sees the values of the shared limits, late, and posts their prices. docs/deployment.md gives its rule.
class PriceOperator {
 public:
  PriceOperator(const LimitScales& scales, std::size_t dimension,
                const std::array<OperatorSettings, kLanes>& settings);

  ConstLaneSpan prices() const { return prices_; }
  /// At the end of iteration k. Each delivery's note has the limits' values.
  void learn(std::uint32_t k, FeedbackSource& source);

  void transfer(Archive& archive) {
    archive(next_posting_, count_, ages_, LaneSpan(sums_), LaneSpan(levels_), LaneSpan(prices_),
            LaneSpan(hastes_), LaneSpan(slacks_), LaneSpan(dampings_), LaneSpan(trends_));
  }

 private:
  void post(const Lanes& due);
  void damp(std::size_t limit, const Lanes& informed, const Lanes& mean, const Lanes& share);
  void hasten(std::size_t limit, const Lanes& informed, const Lanes& mean, const Lanes& share);

  Lanes gain_, every_, next_posting_;
  Lanes count_ = 0, ages_ = 0;  ///< Of the values that have come since the last posting.
  std::span<const double> responses_;
  // By limit.
  LaneVector sums_;
  LaneVector levels_;  ///< The part of the price that adds up past excesses.
  LaneVector prices_;
  LaneVector hastes_;    ///< A factor on the fall of the level.
  LaneVector slacks_;    ///< The mean value when that was last 1.
  LaneVector dampings_;  ///< A factor on all reactions, of at most 1.
  LaneVector trends_;    ///< The mean value over about a round trip.
};

}  // namespace nashlag
