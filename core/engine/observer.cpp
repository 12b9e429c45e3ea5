#include "core/engine/observer.h"

#include "core/game/pseudo_gradient.h"
#include "core/math/lane_access.h"

namespace nashlag {

Observer::Observer(const Batch& batch, const Environment& environment, bool always_costs)
    : batch_(batch),
      environment_(environment),
      signal_(batch.type.signal),
      needs_costs_(always_costs || signal_ != Signal::kGradient),
      played_(zero_lanes(batch.game.space().dimension())),
      anchor_(zero_lanes(signal_ == Signal::kTwoPoint ? played_.size() : 0)),
      notes_(zero_lanes(has_note(batch.type) ? played_.size() : 0)),
      costs_(zero_lanes(batch.game.space().players().size())),
      other_costs_(costs_),
      difference_(zero_lanes(team_size(batch.game))) {}

void Observer::observe() {
  const Game& game = batch_.game;
  const std::size_t runs = batch_.runs.size();
  if (signal_ == Signal::kResidual) costs_.swap(other_costs_);
  if (signal_ == Signal::kTwoPoint) game.costs(anchor_, runs, other_costs_);
  if (signal_ == Signal::kGradient) pseudo_gradients(game, played_, runs, notes_);
  if (needs_costs_) game.costs(played_, runs, costs_);
}

Observer::Seen Observer::seen_by(const Team& team, double k) {
  const LaneSpan costs = team.own_players(costs_);
  const LaneSpan others = team.own_players(other_costs_);
  const LaneSpan difference = LaneSpan(difference_).first(costs.size());
  const ConstLaneSpan note = team.own_coordinates(notes_);
  environment_.disturb(k, team.first_player, 0, costs, difference);
  if (signal_ == Signal::kCost || signal_ == Signal::kGradient) return {costs, costs, note};
  if (signal_ == Signal::kTwoPoint) environment_.disturb(k, team.first_player, 1, others, difference);
  vectorized([=] {
    for (std::size_t i = 0; i < costs.size(); ++i) difference[i] = costs[i] - others[i];
  });
  return {costs, difference, note};
}

}  // namespace nashlag
