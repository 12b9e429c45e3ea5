#include "core/simulation/recorder.h"

#include <algorithm>
#include <cmath>

#include "core/game/axis_costs.h"

namespace nashlag {

std::vector<std::uint32_t> log_spaced(std::uint32_t iterations, std::size_t per_decade) {
  std::vector<std::uint32_t> points;
  for (std::size_t i = 0;; ++i) {
    const double k = std::round(std::pow(10.0, static_cast<double>(i) / static_cast<double>(per_decade)));
    if (k >= iterations) break;
    if (points.empty() || k > points.back()) points.push_back(static_cast<std::uint32_t>(k));
  }
  points.push_back(iterations);
  return points;
}

Recorder::Recorder(const Batch& batch)
    : batch_(batch),
      keeps_actions_(std::ranges::any_of(batch.runs, &RunSpec::keeps_actions)),
      healthy_((1U << batch.runs.size()) - 1),
      series_(batch.measures.size()) {
  for (std::size_t m = 0; m < series_.size(); ++m)
    series_[m].reserve(batch.measures[m].length(batch.recorded.size(), keeps_actions_));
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

void Recorder::extend_path(ConstLaneSpan position) {
  for (const std::size_t j : plane_) path_.push_back(position[j]);
  if (path_.size() / 2 < path_iterations_.size()) next_on_path_ = path_iterations_[path_.size() / 2];
}

void Recorder::add_costs(ConstLaneSpan costs) {
  vectorized([&] { diverged_ += 0 * sum_of(costs); });
}

void Recorder::end_iteration(const Round& round) {
  vectorized(
      [&] { diverged_ += 0 * (updates_.estimate_squares * round.step * round.step + updates_.move_squares); });
  note_failures(static_cast<std::uint32_t>(round.k));
}

void Recorder::note_failures(std::uint32_t k) {
  for (std::size_t lane = 0; lane < batch_.runs.size(); ++lane) {
    if (diverged_[lane] == 0 || (healthy_ >> lane & 1) == 0) continue;
    failed_at_[lane] = k;
    healthy_ &= ~(1U << lane);
  }
}

void Recorder::measure(const Play& play) {
  updates_.end_window(play.k);
  vectorized([&] {
    for (const Lanes& coordinate : play.base) diverged_ += 0 * coordinate;
  });
  const std::size_t left = batch_.recorded.size() - point_++;
  for (std::size_t m = 0; m < series_.size(); ++m) {
    const MeasureType& measure = batch_.measures[m];
    if (measure.length(batch_.recorded.size(), keeps_actions_) < left) continue;
    const std::optional<Lanes> value = measure.value(play);
    if (value && measure.must_be_finite) diverged_ += 0 * *value;
    series_[m].push_back(value.value_or(kNone));
  }
  note_failures(play.k);
}

std::vector<RunResult> Recorder::results(const Play& play) const {
  std::vector<RunResult> results(batch_.runs.size());
  std::array<SeriesList, 2> lists;  // Without and with actions.
  for (std::size_t lane = 0; lane < results.size(); ++lane) {
    RunResult& result = results[lane];
    result.failed_at = failed_at_[lane];
    if (result.failed_at != 0) continue;
    const bool keeps_actions = batch_.runs[lane].keeps_actions;
    SeriesList& list = lists[keeps_actions ? 1 : 0];
    if (!list) list = series_of(batch_.measures, batch_.recorded.size(), keeps_actions);
    result.series = list;
    result.values.reserve(total_length(*list));
    for (std::size_t m = 0; m < series_.size(); ++m) {
      for (const Lanes& value : ConstLaneSpan(series_[m]).last((*list)[m].length))
        result.values.push_back(value[lane]);
    }
    if (!keeps_actions) continue;
    const std::vector<double> action = lane_of(play.base, lane);
    result.learned = std::make_shared<const Learned>(
        Learned{action, lane_of(play.average, lane), costs_or_nan(batch_.game, action), lane_of(path_, lane)});
  }
  return results;
}

void Recorder::transfer(Archive& archive) {
  archive(updates_, diverged_, healthy_, failed_at_, point_, path_, next_on_path_);
  archive.expect(series_.size());
  for (LaneVector& series : series_) archive(series);
}

}  // namespace nashlag
