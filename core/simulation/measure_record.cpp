#include "core/simulation/measure_record.h"

#include <algorithm>
#include <cmath>

#include "core/game/capabilities.h"
#include "core/measures/regret.h"
#include "core/measures/unlisted_search.h"

namespace nashlag {

bool is_mean_of_paid(const MeasureType& type, const Game& game) {
  // On roads, the social cost is the travel time, which Wardrop's costs do not add up to.
  return type.is_mean() && type.is_sum_of_costs && game.solver_capabilities().roads() == nullptr;
}

std::size_t MeasureRecord::samples_for(const MeasureType& type, const Batch& batch) {
  const bool is_slow_gap =
      type.extent == MeasureType::kTail || batch.game.solver_capabilities().bulk() != nullptr;
  if (type.loss == MeasureType::kRegret || (type.loss == MeasureType::kGap && is_slow_gap)) return 256;
  // Drift needs a game for each iteration, and a run that may find an equilibrium keeps or tests the actions of
  // each.
  const bool is_cheap = type.is_cheap && batch.drift == nullptr &&
                        !(type.uses_equilibria && may_lack_equilibria(batch.game, batch.solution));
  return is_cheap ? 16'384 : 1024;
}

MeasureRecord::MeasureRecord(const MeasureType& type, const Batch& batch, bool keeps_actions)
    : type_(&type), is_of_paid_(is_mean_of_paid(type, batch.game)) {
  const std::uint32_t last = batch.iterations();
  if (!type.is_mean()) {
    for (const std::uint32_t k :
         batch.recorded.last(type.value ? type.length(batch.recorded.size(), keeps_actions) : 0))
      iterations_.push_back({k, 1});
    values_.reserve(iterations_.size());
    return;
  }
  values_.emplace_back(kNone);
  if (type.extent == MeasureType::kTail) before_ = last - (last + 9) / 10;
  if (!is_of_paid_) {
    iterations_ = sample_iterations(before_ + 1, last, samples_for(type, batch), batch.drifts());
    return;
  }
  if (before_ > 0) iterations_.push_back({before_, 1});
  iterations_.push_back({last, 1});
  weight_ = last - before_;
}

Lanes MeasureRecord::mean(const PlayState& play) const {
  if (!is_of_paid_) return sum_ / weight_;
  return play.k > before_ ? Lanes((sum_of(play.paid) - sum_) / (play.k - before_)) : Lanes(kNone);
}

void MeasureRecord::add_to_mean(const Lanes& value) {
  const SampledIteration& sampled = iterations_[taken_];
  sum_ += sampled.weight * value;
  weight_ += sampled.weight;
  variance_ += 0 * value;
  if (sampled.completes_pair)
    variance_ += sampled.variance_factor() * (value - previous_) * (value - previous_);
  previous_ = value;
}

std::optional<Lanes> MeasureRecord::take(const Play& play) {
  std::optional<Lanes> value = is_of_paid_ ? std::nullopt : type_->value(play);
  if (!type_->is_mean()) {
    values_.push_back(value.value_or(kNone));
  } else {
    if (!is_of_paid_) add_to_mean(value.value_or(kNone));
    if (play.k == before_) sum_ = sum_of(play.paid);
    values_[0] = mean(play);
  }
  // The regrets of all iterations rest on one sample, so their mean keeps its error.
  if (++taken_ == iterations_.size() && type_->is_mean() && type_->loss == MeasureType::kRegret) {
    const Lanes common = weight_ * regret_error_of(play);
    variance_ += common * common;
  }
  return value;
}

}  // namespace nashlag
