#include "core/simulation/environment.h"

#include "core/game/capabilities.h"
#include "core/game/pseudo_gradient.h"
#include "core/limits/priced_game.h"
#include "core/sets/strategy_simplex.h"
#include "core/simulation/measure_record.h"

namespace nashlag {

Environment::Environment(const Batch& batch)
    : noise_(batch),
      seeds_(batch.seeds()),
      drifting_game_(batch.drift),
      game_(batch.game),
      runs_(batch.runs.size()),
      needs_costs_(std::ranges::any_of(
          batch.mix().methods, [](const PlayerMethod& own) { return own.type->signal != Signal::kGradient; })),
      played_(zero_lanes(game_.space().dimension())),
      anchor_(zero_lanes(batch.mix().has(Signal::kTwoPoint) ? played_.size() : 0)),
      gradients_(zero_lanes(batch.mix().has(Signal::kGradient) ? played_.size() : 0)),
      evaluated_(batch.mix().has(Conduct::kBestResponse) ? played_.size() : 0),
      costs_(zero_lanes(game_.space().players().size())),
      anchor_costs_(costs_),
      previous_costs_(costs_) {
  if (game_.solver_capabilities().is_sampled()) {
    sampled_ = played_;
    uniforms_ = costs_;
  }
  if (std::ranges::any_of(batch.measures,
                          [&](const MeasureType& type) { return is_mean_of_paid(type, game_); }))
    paid_ = costs_;
  if (!needs_costs_ || !sampled_.empty()) unobserved_costs_ = paid_;
  if (batch.coupling != nullptr) {
    std::array<OperatorSettings, kLanes> settings;
    for (std::size_t lane = 0; lane < kLanes; ++lane) settings[lane] = batch.in_lane(lane).observation.pricing;
    operator_.emplace(batch.coupling->scales, played_.size(), settings);
    limit_values_.resize(limits_.emplace(batch.coupling->limits).size(), 0);
    charge_gradient_ = gradients_;
  }
  if (batch.drift == nullptr) return;
  drift_.emplace(batch.drift->drifts(), seeds_, batch.iterations());
  drifting_costs_ = batch.drift->costs_in_play();
  follow_drift();
}

void Environment::start_from(const LaneVector& starts) {
  played_ = starts;
  if (!anchor_.empty()) anchor_ = starts;
}

void Environment::begin(std::uint32_t k) {
  k_ = k;
  charged_stage_.reset();
  if (drift_ && drift_->advance_to(k)) follow_drift();
}

void Environment::follow_drift() {
  drifting_costs_->move_to(drifting());
  if (limits_) limits_->move_to(drifting());
  stage_.reset();
}

const Game& Environment::now() {
  if (!stage_) stage_ = drift_ ? drifting_game_->stage(lane_of(drifting(), 0)) : borrowed(game_);
  if (!charged_stage_) charged_stage_ = limits_ ? charged_game(stage_, *limits_, prices()) : stage_;
  return *charged_stage_;
}

Query Environment::query_of(Cohort& cohort, ConstLaneSpan direction) {
  const bool has_anchor = cohort.agent.type().signal == Signal::kTwoPoint;
  return {direction, cohort.coordinates.room(played_, cohort.spare.played),
          has_anchor ? cohort.coordinates.room(anchor_, cohort.spare.anchor) : LaneSpan(), cohort.note};
}

/// At the others' second query, a player who has none plays its one action again.
void Environment::submit(const Cohort& cohort, const Query& query) {
  cohort.coordinates.scatter(query.played, played_);
  if (!anchor_.empty())
    cohort.coordinates.scatter(query.anchor.empty() ? query.played : LaneSpan(query.anchor), anchor_);
}

void Environment::hold(const Cohort& cohort) {
  if (!anchor_.empty())
    cohort.coordinates.scatter(cohort.coordinates.gather(played_, cohort.spare.played), anchor_);
}

void Environment::exact_costs(ConstLaneSpan x, LaneSpan costs) const {
  drifting_costs_ ? drifting_costs_->costs(x, runs_, costs) : game_.costs(x, runs_, costs);
}

void Environment::charge(ConstLaneSpan x) {
  if (!limits_) return;
  limits_->values(x, runs_, limit_values_);
  vectorized([&] { charge_ = dot(limit_values_, prices()); });
}

ConstLaneSpan Environment::sample_of(ConstLaneSpan x, std::uint32_t query) {
  draw_uniforms(seeds_, Purpose::kSampledStrategy, query * uniforms_.size(), k_, uniforms_);
  vectorized([&] {
    for (const Slice& i : game_.space().players())
      draw_pure_strategy(x.subspan(i.first, i.size()), uniforms_[i.index], {&sampled_[i.first], i.size()});
  });
  return sampled_;
}

void Environment::observe(ConstLaneSpan x, std::uint32_t query, LaneSpan costs) {
  exact_costs(sampled_.empty() ? x : sample_of(x, query), costs);
  if (!paid_.empty() && unobserved_costs_.empty() && query == 0) add_to_paid(costs);
  noise_.draw(k_, query, costs);
  charge(x);
  if (limits_) {
    vectorized([=, this] {
      for (Lanes& cost : costs) cost += charge_;
    });
  }
  noise_.add_to(costs);
}

void Environment::add_to_paid(ConstLaneSpan costs) {
  vectorized([=, paid = paid_.data()] {
    for (std::size_t i = 0; i < costs.size(); ++i) paid[i] += costs[i];
  });
}

void Environment::find_gradients() {
  drifting_costs_ ? drifting_costs_->pseudo_gradients(played_, runs_, gradients_)
                  : pseudo_gradients(game_, played_, runs_, gradients_);
  if (!limits_) return;
  limits_->charge_gradient(played_, prices(), runs_, charge_gradient_);
  vectorized([&] {
    for (std::size_t j = 0; j < gradients_.size(); ++j) gradients_[j] += charge_gradient_[j];
  });
}

void Environment::evaluate() {
  if (!evaluated_.empty()) evaluated_ = played_;
  if (!gradients_.empty()) find_gradients();
  if (!anchor_.empty()) observe(anchor_, 1, anchor_costs_);
  needs_costs_ ? observe(played_, 0, costs_) : charge(played_);
  if (unobserved_costs_.empty()) return;
  exact_costs(played_, unobserved_costs_);
  add_to_paid(unobserved_costs_);
}

Environment::Observed Environment::observed_by(Cohort& cohort) {
  const ConstLaneSpan costs = cohort.players().gather(costs_, cohort.spare.costs);
  const Signal kind = cohort.agent.type().signal;
  if (cohort.conduct() == Conduct::kBestResponse) return {costs, costs, evaluated_};
  if (kind == Signal::kGradient) return {costs, costs, cohort.coordinates.gather(gradients_, cohort.note)};
  if (kind == Signal::kCost) return {costs, costs, cohort.note};
  const LaneSpan signal = LaneSpan(cohort.spare.signal).first(costs.size());
  vectorized([=, players = cohort.players().places(),
              others = kind == Signal::kResidual ? previous_costs_.data() : anchor_costs_.data()] {
    for (std::size_t i = 0; i < costs.size(); ++i) {
      signal[i] = costs[i] - others[players[i]];
      copy(costs[i], others[players[i]]);
    }
  });
  return {costs, signal, cohort.note};
}

LaneVector Environment::costs() const {
  LaneVector costs = costs_;
  if (needs_costs_) return costs;
  exact_costs(played_, costs);
  for (Lanes& cost : costs) cost = cost + charge_ + noise_.offset();
  return costs;
}

void Environment::transfer(Archive& archive) {
  archive(LaneSpan(played_), LaneSpan(costs_), LaneSpan(previous_costs_), LaneSpan(paid_), charge_);
  if (operator_) operator_->transfer(archive);
  if (!drift_) return;
  drift_->transfer(archive);
  follow_drift();
}

}  // namespace nashlag
