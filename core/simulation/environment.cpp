#include "core/simulation/environment.h"

#include "core/game/pseudo_gradient.h"

namespace nashlag {

Environment::Environment(const Batch& batch)
    : noise_(batch),
      game_(batch.game),
      runs_(batch.runs.size()),
      needs_costs_(std::ranges::any_of(
          batch.mix().methods, [](const PlayerMethod& own) { return own.type->signal != Signal::kGradient; })),
      played_(zero_lanes(game_.space().dimension())),
      anchor_(zero_lanes(batch.mix().has(Signal::kTwoPoint) ? played_.size() : 0)),
      gradients_(zero_lanes(batch.mix().has(Signal::kGradient) ? played_.size() : 0)),
      costs_(zero_lanes(game_.space().players().size())),
      anchor_costs_(costs_),
      previous_costs_(costs_),
      spare_played_(played_),
      spare_anchor_(anchor_),
      spare_costs_(costs_),
      signal_(costs_) {}

void Environment::begin(std::uint32_t k) { k_ = k; }

const Game& Environment::now() { return game_; }

Query Environment::query_of(Cohort& cohort, ConstLaneSpan direction) {
  const bool has_anchor = cohort.agent.type().signal == Signal::kTwoPoint;
  return {direction, cohort.coordinates.room(played_, spare_played_),
          has_anchor ? cohort.coordinates.room(anchor_, spare_anchor_) : LaneSpan(), cohort.note};
}

/// At the others' second query, a player who has none plays its one action again.
void Environment::submit(const Cohort& cohort, const Query& query) {
  cohort.coordinates.scatter(query.played, played_);
  if (!anchor_.empty()) cohort.coordinates.scatter(query.anchor.empty() ? query.played : query.anchor, anchor_);
}

void Environment::hold(const Cohort& cohort) {
  if (!anchor_.empty()) cohort.coordinates.scatter(cohort.coordinates.gather(played_, spare_played_), anchor_);
}

void Environment::observe(ConstLaneSpan x, std::uint32_t query, LaneSpan costs) {
  game_.costs(x, runs_, costs);
  noise_.draw(k_, query, costs);
  noise_.add_to(costs);
}

void Environment::evaluate() {
  if (!gradients_.empty()) pseudo_gradients(game_, played_, runs_, gradients_);
  if (!anchor_.empty()) observe(anchor_, 1, anchor_costs_);
  if (needs_costs_) observe(played_, 0, costs_);
}

Environment::Observed Environment::observed_by(Cohort& cohort) {
  const ConstLaneSpan costs = cohort.players().gather(costs_, spare_costs_);
  const Signal kind = cohort.agent.type().signal;
  if (cohort.conduct() == Conduct::kBestResponse) return {costs, costs, played_};
  if (kind == Signal::kGradient) return {costs, costs, cohort.coordinates.gather(gradients_, cohort.note)};
  if (kind == Signal::kCost) return {costs, costs, cohort.note};
  const LaneSpan signal = LaneSpan(signal_).first(costs.size());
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
  game_.costs(played_, runs_, costs);
  for (Lanes& cost : costs) cost += noise_.offset();
  return costs;
}

}  // namespace nashlag
