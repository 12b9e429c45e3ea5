#include "core/simulation/environment.h"

#include "core/game/pseudo_gradient.h"

namespace nashlag {

Environment::Environment(const Batch& batch)
    : seeds_{batch.by_lane(&RunSpec::seed)},
      game_(batch.game),
      runs_(batch.runs.size()),
      signal_(batch.type.signal),
      played_(zero_lanes(game_.space().dimension())),
      anchor_(zero_lanes(signal_ == Signal::kTwoPoint ? played_.size() : 0)),
      notes_(zero_lanes(has_note(batch.type) ? played_.size() : 0)),
      costs_(zero_lanes(game_.space().players().size())),
      other_costs_(costs_),
      scratch_(costs_) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    noise_[lane] = batch.in_lane(lane).noise;
    offset_[lane] = batch.in_lane(lane).cost_offset;
    noisy_ = noisy_ || noise_[lane] != 0;
    shifted_ = shifted_ || offset_[lane] != 0;
  }
}

void Environment::evaluate() {
  if (signal_ == Signal::kGradient) return pseudo_gradients(game_, played_, runs_, notes_);
  if (signal_ == Signal::kResidual) costs_.swap(other_costs_);
  if (signal_ == Signal::kTwoPoint) game_.costs(anchor_, runs_, other_costs_);
  game_.costs(played_, runs_, costs_);
}

Environment::Observed Environment::observed_by(const Agent& agent, double k) {
  const LaneSpan costs = players_of(agent, costs_);
  const LaneSpan others = players_of(agent, other_costs_);
  const ConstLaneSpan note = coordinates_of(agent, game_.space(), notes_);
  if (signal_ != Signal::kGradient) disturb(k, agent.first_player(), 0, costs);
  if (signal_ == Signal::kCost || signal_ == Signal::kGradient) return {costs, costs, note};
  if (signal_ == Signal::kTwoPoint) disturb(k, agent.first_player(), 1, others);
  const LaneSpan difference = LaneSpan(scratch_).first(costs.size());
  vectorized([=] {
    for (std::size_t i = 0; i < costs.size(); ++i) difference[i] = costs[i] - others[i];
  });
  return {costs, difference, note};
}

void Environment::disturb(double k, std::size_t first_player, std::uint32_t query, LaneSpan costs) {
  if (!noisy_ && !shifted_) return;
  const LaneSpan normals = LaneSpan(scratch_).first(costs.size());
  if (noisy_) draw_normals(seeds_, first_player, k, query, normals);
  vectorized([&] {
    for (Lanes& cost : costs) cost += offset_;
    for (std::size_t i = 0; i < costs.size() && noisy_; ++i) costs[i] += noise_ * normals[i];
  });
}

LaneVector Environment::costs() const {
  LaneVector costs = costs_;
  if (signal_ != Signal::kGradient) return costs;
  game_.costs(played_, runs_, costs);
  for (Lanes& cost : costs) cost += offset_;
  return costs;
}

}  // namespace nashlag
