#include "core/simulation/recorder.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/simulation/layout.h"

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

Recorder::Recorder(const Batch& batch, ConstLaneSpan starts)
    : batch_(batch), in_groups_(plays_in_groups(batch)), healthy_((1U << batch.runs.size()) - 1) {
  for (std::size_t lane = 0; lane < (batch.equilibria_differ_by_seed() ? batch.runs.size() : 1); ++lane)
    measurements_.emplace_back(batch, lane, lane_of(starts, lane));
  const Space& space = batch.game.space();
  const std::span<const Slice> players = space.players();
  // Two players who each mix two strategies also move in a plane, which their first coordinates show.
  const auto is_line = [&](const Slice& i) { return i.size() <= 2 && space.intrinsic_dimension(i) == 1; };
  const bool is_plane =
      space.dimension() == 2 || (players.size() == 2 && std::ranges::all_of(players, is_line));
  if (is_plane && std::ranges::any_of(batch.runs, &RunSpec::keeps_actions)) {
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

void Recorder::add_samples(const TurnRecord& record) {
  vectorized([&] {
    if (record.has_estimates) {
      updates_.estimate_squares += sum_of(record.estimate_squares);
      updates_.estimates += sum_of(record.moved);
    }
    if (!record.has_moves) return;
    for (const Lanes& squares : record.move_squares) updates_.move_squares += squares;
    updates_.moves += sum_of(record.moved);
  });
}

/// The same sums in the same order, by the cohorts that these players would have in a batch.
void Recorder::add_grouped_samples(std::span<TurnRecord* const> records) {
  const std::size_t players = batch_.game.space().players().size();
  const auto sum = [&](double total, LaneVector TurnRecord::*terms, std::size_t in_a_row) {
    double partial = 0;
    std::size_t player = 0;
    std::size_t end_of_row = in_a_row;
    for (const TurnRecord* record : records) {
      const double* term = (record->*terms)[0].data();
      for (const std::size_t end = std::min(players, player + record->moved.size() * kLanes); player < end;) {
        partial += *term++;
        if (++player < end_of_row) continue;
        total += std::exchange(partial, 0);
        end_of_row += in_a_row;
      }
    }
    return total + partial;
  };
  const double moved = sum(0, &TurnRecord::moved, players);
  if (records[0]->has_estimates) {
    updates_.estimate_squares =
        sum(updates_.estimate_squares[0], &TurnRecord::estimate_squares, cohort_size(players));
    updates_.estimates += moved;
  }
  if (!records[0]->has_moves) return;
  updates_.move_squares = sum(updates_.move_squares[0], &TurnRecord::move_squares, 1);
  updates_.moves += moved;
}

void Recorder::end_iteration(std::uint32_t k, std::span<TurnRecord* const> records) {
  const auto is_sampled = [](const TurnRecord* record) { return record->has_estimates || record->has_moves; };
  if (in_groups_ && is_sampled(records[0])) add_grouped_samples(records);
  const Lanes* step = nullptr;  // Of the last agent to learn.
  for (TurnRecord* record : records) {
    if (!in_groups_ && is_sampled(record)) add_samples(*record);
    record->has_estimates = record->has_moves = false;
    if (record->step != nullptr) step = std::exchange(record->step, nullptr);
  }
  vectorized([&] {
    for (const TurnRecord* record : records) diverged_ += record->diverged;
    if (step != nullptr) diverged_ += 0 * (updates_.estimate_squares * *step * *step + updates_.move_squares);
  });
  if (in_groups_ && sum_of_lanes(diverged_) != 0) diverged_ = kNone;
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
  for (const Measurements& measurements : measurements_) next_ = std::min(next_, measurements.next());
}

void Recorder::measure(const PlayState& play) {
  if (play.k == batch_.recorded[point_]) {
    updates_.end_window(play.k);
    vectorized([&] {
      for (const Lanes& coordinate : play.base) diverged_ += 0 * coordinate;
    });
    ++point_;
  }
  if (play.k == next_on_path_) extend_path(play.base);
  for (Measurements& measurements : measurements_) diverged_ += measurements.measure(play);
  note_failures(play.k);
  choose_next();
}

Lanes Recorder::value_of(std::size_t measure, const PlayState& play) {
  Lanes values = 0;
  std::size_t lane = 0;
  for (Measurements& measurements : measurements_)
    values = where(first_lanes(lane++), values, measurements.value_of(measure, play));
  return values;
}

std::vector<RunResult> Recorder::results(const PlayState& play) {
  std::vector<RunResult> results(batch_.runs.size());
  for (std::size_t lane = 0; lane < results.size(); ++lane) results[lane].failed_at = failed_at_[lane];
  for (Measurements& measurements : measurements_) measurements.complete(play, path_, results);
  return results;
}

void Recorder::transfer(Archive& archive) {
  archive(updates_, diverged_, healthy_, failed_at_, point_, next_, path_, next_on_path_);
  for (Measurements& measurements : measurements_) measurements.transfer(archive);
}

}  // namespace nashlag
