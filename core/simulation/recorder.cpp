#include "core/simulation/recorder.h"

#include <algorithm>
#include <cmath>

#include "core/game/axis_costs.h"
#include "core/solver/best_response.h"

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
      ends_(batch) {
  records_.reserve(batch.measures.size());
  for (const MeasureType& measure : batch.measures)
    records_.emplace_back(measure, batch.recorded, keeps_actions_);
  if (has_loss(batch.measures, MeasureType::kRegret)) history_.emplace(History{{batch.game, batch.recorded}});
  const Space& space = batch.game.space();
  const std::span<const Slice> players = space.players();
  // Two players who each mix two strategies also move in a plane, which their first coordinates show.
  const auto is_line = [&](const Slice& i) { return i.size() <= 2 && space.intrinsic_dimension(i) == 1; };
  const bool is_plane =
      space.dimension() == 2 || (players.size() == 2 && std::ranges::all_of(players, is_line));
  if (is_plane && keeps_actions_) {
    plane_ = {0, players.size() == 2 ? players[1].first : 1};
    path_iterations_ = log_spaced(batch.iterations(), kPathPointsPerDecade);
    next_on_path_ = 1;
  }
  choose_next();
}

void Recorder::extend_path(ConstLaneSpan position) {
  for (const std::size_t j : plane_) path_.push_back(position[j]);
  next_on_path_ =
      path_.size() / 2 < path_iterations_.size() ? path_iterations_[path_.size() / 2] : kNoIteration;
}

void Recorder::add_costs(ConstLaneSpan costs) {
  vectorized([&] { diverged_ += 0 * sum_of(costs); });
}

void Recorder::end_iteration(std::uint32_t k) {
  if (const Lanes* const step = std::exchange(step_, nullptr))
    vectorized([&] { diverged_ += 0 * (updates_.estimate_squares * *step * *step + updates_.move_squares); });
  note_failures(k);
}

void Recorder::note_failures(std::uint32_t k) {
  for (std::size_t lane = 0; lane < batch_.runs.size(); ++lane) {
    if (diverged_[lane] == 0 || (healthy_ >> lane & 1) == 0) continue;
    failed_at_[lane] = k;
    healthy_ &= ~(1U << lane);
  }
}

void Recorder::choose_next() {
  next_ = point_ < batch_.recorded.size() ? batch_.recorded[point_] : kNoIteration;
  next_ = std::min(next_, next_on_path_);
  if (history_) next_ = std::min(next_, history_->sample.next());
  for (const MeasureRecord& record : records_) next_ = std::min(next_, record.next());
}

void Recorder::measure(const Play& play) {
  if (play.k == batch_.recorded[point_]) {
    updates_.end_window(play.k);
    vectorized([&] {
      for (const Lanes& coordinate : play.base) diverged_ += 0 * coordinate;
    });
    ++point_;
  }
  if (play.k == next_on_path_) extend_path(play.base);
  if (history_ && play.k == history_->sample.next()) history_->sample.add(play.played, play.runs);
  bool used_equilibria = false;
  for (MeasureRecord& record : records_) {
    if (record.next() != play.k) continue;
    const std::optional<Lanes> value = record.take(play);
    if (value && record.type().must_be_finite) diverged_ += 0 * *value;
    used_equilibria = used_equilibria || record.type().uses_equilibria;
  }
  if (used_equilibria) ends_.keep(play);
  note_failures(play.k);
  choose_next();
}

std::vector<RunResult> Recorder::results(const Play& play) const {
  std::vector<RunResult> results(batch_.runs.size());
  for (std::size_t lane = 0; lane < results.size(); ++lane) results[lane].failed_at = failed_at_[lane];
  if (healthy_ == 0) return results;
  const auto share = std::ranges::find(batch_.measures, kFinalGapShare, &MeasureType::name);
  const auto found = ends_.search(play, records_.at(share - batch_.measures.begin()).values().back());
  const LaneVector gaps =
      keeps_actions_ && has_loss(batch_.measures, MeasureType::kGap)
          ? best_response_gains(batch_.game, batch_.solution.stakes, play.base, play.runs, Care::kMeasure)
          : LaneVector();
  const LaneVector regrets = keeps_actions_ && history_ ? regrets_of(play).by_player : LaneVector();
  std::array<SeriesList, 2> lists;  // Without and with actions.
  for (std::size_t lane = 0; lane < results.size(); ++lane) {
    RunResult& result = results[lane];
    if (result.failed_at != 0) continue;
    const bool keeps_actions = batch_.runs[lane].keeps_actions;
    SeriesList& list = lists[keeps_actions ? 1 : 0];
    if (!list) list = series_of(batch_.measures, batch_.recorded.size(), keeps_actions);
    result.series = list;
    result.values.reserve(total_length(*list));
    for (std::size_t m = 0; m < records_.size(); ++m) {
      const auto append = [&](const MeasureRecord& record) {
        for (const Lanes& value : ConstLaneSpan(record.values()).last((*list)[m].length))
          result.values.push_back(value[lane]);
      };
      const MeasureType& type = batch_.measures[m];
      found[lane] && type.uses_equilibria ? append(ends_.retaken(type, keeps_actions, play, *found[lane]))
                                          : append(records_[m]);
    }
    if (!keeps_actions) continue;
    const std::vector<double> action = lane_of(play.base, lane);
    Learned learned{action,
                    lane_of(play.average, lane),
                    costs_or_nan(batch_.game, action),
                    lane_of(path_, lane),
                    lane_of(gaps, lane),
                    lane_of(regrets, lane)};
    if (found[lane]) {
      learned.equilibrium = found[lane]->point;
      learned.equilibrium_costs = costs_or_nan(batch_.game, learned.equilibrium);
    }
    result.learned = std::make_shared<const Learned>(std::move(learned));
  }
  return results;
}

void Recorder::transfer(Archive& archive) {
  archive(updates_, diverged_, healthy_, failed_at_, point_, next_, path_, next_on_path_);
  archive.expect(records_.size());
  for (MeasureRecord& record : records_) record.transfer(archive);
  if (history_) history_->sample.transfer(archive);
  ends_.transfer(archive);
}

double recorder_bytes(const Batch& batch) {
  const Space& space = batch.game.space();
  // A search for best responses holds about as much again.
  const std::size_t row = 2 * space.dimension() + space.players().size();
  std::size_t numbers = has_loss(batch.measures, MeasureType::kRegret)
                            ? row * std::min(batch.iterations(), PlaySample::kCapacity)
                            : 0;
  std::size_t kept = batch.recorded.size();
  for (const MeasureType& measure : batch.measures)
    kept += measure.is_mean() && measure.uses_equilibria ? MeasureRecord::samples_for(measure) : 0;
  if (RunEnds::follows(batch)) numbers += 3 * kept * space.dimension();
  return static_cast<double>(numbers * sizeof(Lanes));
}

}  // namespace nashlag
