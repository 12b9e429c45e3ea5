#include "core/engine/directions.h"

#include <algorithm>

#include "core/feedback/in_flight.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

/// Beyond this, memory is worth more than the time saved, which shrinks as the directions leave the cache.
constexpr double kMostBytesPerRun = 4e6;

double bytes_per_iteration(const Batch& batch) {
  return static_cast<double>(batch.game.space().dimension() * sizeof(Lanes));
}

/// 0 if none are kept.
std::size_t iterations_kept(const Batch& batch) {
  if (!batch.type.recalls_direction || batch.type.signal == Signal::kGradient || !batch.in_step()) return 0;
  const double count = longest_delay(*batch.runs[0].delay, batch.iterations()) + 3;
  const bool fits =
      count * bytes_per_iteration(batch) <= kMostBytesPerRun * static_cast<double>(batch.runs.size());
  return fits ? static_cast<std::size_t>(count) : 0;
}

}  // namespace

Directions::Directions(const Batch& batch, const Teams& teams)
    : recalls_(batch.type.recalls_direction),
      iterations_(team_size(batch.game)),
      latest_(zero_lanes(widest(teams))) {
  const std::size_t count = iterations_kept(batch);
  for (std::size_t t = 0; t < teams.size() && count > 0; ++t)
    kept_.emplace_back(Kept{{}, std::vector<Lanes*>(count)}).room.reserve(count * teams[t]->space.dimension());
}

LaneSpan Directions::room_for(const Team& team, std::uint32_t k) {
  const std::size_t size = team.space.dimension();
  if (kept_.empty()) return {latest_.data(), size};
  Kept& kept = kept_[team.index];
  if (k - kept.oldest == kept.by_iteration.size()) kept.forget_before(kept.oldest + 1);
  if (kept.free.empty()) kept.free.push_back(&*kept.room.insert(kept.room.end(), size, Lanes(0)));
  kept.of(k) = kept.free.back();
  kept.free.pop_back();
  return {kept.of(k), size};
}

ConstLaneSpan Directions::aim(Team& team, std::uint32_t k) {
  const LaneSpan now = LaneSpan(iterations_).first(team.space.players().size());
  vectorized([now, k = static_cast<double>(k)] {
    for (Lanes& iteration : now) fill(k, iteration);
  });
  const LaneSpan direction = room_for(team, k);
  if (!kept_.empty()) team.random.needed_soon = kept_[team.index].of(kept_[team.index].oldest + 1);
  team.learner->direct({now, direction, team.random});
  return direction;
}

ConstLaneSpan Directions::recall(const Team& team, ConstLaneSpan origins) {
  const LaneSpan direction(latest_.data(), team.space.dimension());
  if (!recalls_) return direction;
  if (!kept_.empty()) {
    // Runs in step that receive anything receive the same.
    const auto origin =
        static_cast<std::uint32_t>(*std::max_element(origins[0].data(), origins[0].data() + kLanes));
    Kept& kept = kept_[team.index];
    kept.forget_before(origin);
    if (origin == kept.oldest) return {kept.of(origin), direction.size()};
  }
  if (std::ranges::any_of(origins, any_positive)) team.learner->direct({origins, direction, team.random});
  return direction;
}

double Directions::bytes_for(const Batch& batch) {
  return static_cast<double>(iterations_kept(batch)) * bytes_per_iteration(batch);
}

}  // namespace nashlag
