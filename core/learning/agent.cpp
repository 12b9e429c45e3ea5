#include "core/learning/agent.h"

#include <algorithm>

namespace nashlag {

Agent::Agent(const AgentSpec& spec, Schedules& schedules, Workspace& workspace)
    : type_(spec.type),
      schedules_(schedules),
      workspace_(workspace),
      space_(spec.sets),
      players_(spec.players),
      random_{spec.seeds, space_, players_.places(), type_.signal != Signal::kGradient},
      directions_(spec.directions_kept, space_.dimension()),
      start_(lane_of(spec.starts, 0)),
      contract_(type_, space_, players_.places(), spec.runs),
      learner_(type_.make({space_, spec.settings, start_, players_[0], spec.dimensions, spec.starts,
                           spec.seeds.of_lane, spec.runs, players_.places(), spec.known_game})) {
  for (LaneVector* array :
       {&workspace.iteration, &workspace.direction, &workspace.radius, &workspace.gradient, &workspace.addend})
    array->resize(std::max(array->size(), space_.dimension()), 0);
}

ConstLaneSpan Agent::sample_direction(std::uint64_t k) {
  const LaneSpan now = by_player(workspace_.iteration);
  vectorized([now, k = static_cast<double>(k)] {
    for (Lanes& iteration : now) fill(k, iteration);
  });
  const LaneSpan direction =
      directions_.in_use() ? directions_.room_for(k) : by_coordinate(workspace_.direction);
  if (directions_.in_use()) random_.needed_soon = directions_.needed_next();
  learner_->sample_direction({now, direction, random_});
  return direction;
}

ConstLaneSpan Agent::recall_direction(ConstLaneSpan origins) {
  const LaneSpan direction = by_coordinate(workspace_.direction);
  if (!type_.recalls_direction) return direction;
  if (directions_.in_use()) {
    // The runs that receive anything receive the same.
    const double origin = *std::max_element(origins[0].data(), origins[0].data() + kLanes);
    if (const Lanes* kept = directions_.find(static_cast<std::int64_t>(origin)))
      return {kept, direction.size()};
  }
  if (std::ranges::any_of(origins, any_positive)) learner_->sample_direction({origins, direction, random_});
  return direction;
}

void Agent::estimate_from(const Delivery& delivery, LaneSpan gradient) {
  const LaneSpan radius = by_player(workspace_.radius);
  vectorized([&, radius, distinct = delivery.one_origin ? 1 : radius.size()] {
    schedules_.recall_radii(delivery.oldest, delivery.origin.first(distinct), radius.first(distinct));
    for (std::size_t i = distinct; i < radius.size(); ++i) copy(radius[0], radius[i]);
  });
  workspace_.clock.lap(kQueuePhase);
  const ConstLaneSpan direction = recall_direction(delivery.origin);
  workspace_.clock.lap(kDirectionPhase);
  const auto note = delivery.note.empty() ? contract_.no_note() : OptionalSpan<const Lanes>(delivery.note);
  learner_->estimate({delivery.origin, delivery.cost, radius, direction, note}, gradient);
  workspace_.clock.lap(kEstimatePhase);
}

Agent::Step Agent::estimate(FeedbackSource& source) {
  const LaneSpan sum = by_coordinate(workspace_.gradient);
  const Delivery* const first = source.next();
  if (first == nullptr) {
    std::ranges::fill(sum, 0);
    std::ranges::fill(workspace_.iteration, 0);
    return {sum, by_player(workspace_.iteration)};
  }
  const ConstLaneSpan moving = first->origin;
  estimate_from(*first, sum);
  while (const Delivery* const later = source.next()) {
    const LaneSpan addend = by_coordinate(workspace_.addend);
    estimate_from(*later, addend);
    vectorized([=, players = space_.players(), came = later->origin] {
      for (const Slice& i : players) {
        for (std::size_t j = i.first; j < i.last; ++j) sum[j] += where(came[i.index], addend[j], 0);
      }
    });
  }
  return {sum, moving};
}

}  // namespace nashlag
