#include "core/engine/trail.h"

#include <algorithm>

#include "core/game/axis_costs.h"
#include "core/math/lane_access.h"

namespace nashlag {

Trail::Trail(const Batch& batch)
    : batch_(batch),
      keeps_actions_(std::ranges::any_of(batch.runs, &RunSpec::keeps_actions)),
      sums_(zero_lanes(batch.game.space().dimension())),
      average_(sums_) {
  const Space& space = batch.game.space();
  const std::span<const Slice> players = space.players();
  // Two players who each mix two strategies also move in a plane, which their first coordinates show.
  const auto is_line = [&](const Slice& i) { return i.size() <= 2 && space.intrinsic_dimension(i) == 1; };
  const bool is_plane =
      space.dimension() == 2 || (players.size() == 2 && std::ranges::all_of(players, is_line));
  if (!is_plane || !keeps_actions_) return;
  plane_ = {0, players.size() == 2 ? players[1].first : 1};
  path_iterations_ = log_spaced(batch.iterations(), kPathPointsPerDecade);
  next_on_path_ = 1;
}

void Trail::extend_path(ConstLaneSpan position) {
  for (const std::size_t j : plane_) path_.push_back(position[j]);
  if (path_.size() / 2 < path_iterations_.size()) next_on_path_ = path_iterations_[path_.size() / 2];
}

ConstLaneSpan Trail::average(std::uint32_t k) {
  vectorized([&] {
    for (std::size_t j = 0; j < sums_.size(); ++j) average_[j] = sums_[j] / k;
  });
  return average_;
}

void Trail::finish(ConstLaneSpan position, std::vector<RunResult>& results) const {
  for (std::size_t lane = 0; lane < results.size(); ++lane) {
    results[lane].average_distance = distances_.back()[lane];
    if (!batch_.runs[lane].keeps_actions || results[lane].failed_at != 0) continue;
    const std::vector<double> action = lane_of(position, lane);
    results[lane].learned = std::make_shared<const Learned>(
        Learned{action, lane_of(average_, lane), costs_or_nan(batch_.game, action), lane_of(distances_, lane),
                lane_of(path_, lane)});
  }
}

}  // namespace nashlag
