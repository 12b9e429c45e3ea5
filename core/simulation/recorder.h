#pragma once

#include <list>
#include <vector>

#include "core/archive/archive.h"
#include "core/simulation/measurements.h"
#include "core/simulation/population.h"

namespace nashlag {

/// Keeps the values of a batch's measures, and notices runs that are no longer finite.
class Recorder {
 public:
  Recorder(const Batch& batch, ConstLaneSpan starts);

  /// A bit for each run that has not failed.
  unsigned healthy() const { return healthy_; }
  /// The iteration at which it next measures.
  std::uint32_t next() const { return next_; }
  const UpdateTally& updates() const { return updates_; }

  /// Before any iteration that follows a recorded one.
  void begin_window(std::uint32_t done) {
    if (point_ > 0 && done == batch_.recorded[point_ - 1]) updates_.begin_window();
  }
  // These two write only to the cohort, so threads may call them at once.
  void before_update(std::uint32_t k, std::uint32_t turn, Cohort& cohort, const Agent::Step& step) const {
    Agent& agent = cohort.agent;
    cohort.record.step = &agent.round(turn).step;
    if (samples_estimates(k, turn)) cohort.record.sample_estimates(agent.space(), step);
    if (samples_moves(k, turn)) cohort.record.before.assign(agent.position().begin(), agent.position().end());
  }
  void after_update(std::uint32_t k, std::uint32_t turn, Cohort& cohort, const Agent::Step& step) const {
    if (samples_moves(k, turn))
      cohort.record.sample_moves(cohort.agent.space(), cohort.agent.position(), step.moving);
  }
  /// `records` are those of all cohorts, in order.
  void end_iteration(std::uint32_t k, std::span<TurnRecord* const> records);
  /// After `end_iteration`, at the iteration `next`.
  void measure(const PlayState& play);
  /// As `Measurements::value_of`.
  Lanes value_of(std::size_t measure, const PlayState& play);

  /// Once the last iteration is measured, or all runs have failed.
  std::vector<RunResult> results(const PlayState& play);

  void transfer(Archive& archive);

 private:
  /// Later windows are long enough for a sample of their estimates to tell their size.
  bool samples_estimates(std::uint32_t k, std::uint32_t turn) const {
    return turn <= 1000 || turn % 7 == 0 || k == batch_.recorded[point_];
  }
  /// Steps are measured in a sample of the iterations, since that needs a copy of the position.
  bool samples_moves(std::uint32_t k, std::uint32_t turn) const {
    return turn % 61 == 0 || k + 16 > batch_.iterations();
  }
  void add_samples(const TurnRecord& record);
  void add_grouped_samples(std::span<TurnRecord* const> records);
  void extend_path(ConstLaneSpan position);
  void note_failures(std::uint32_t k);
  void choose_next();

  UpdateTally updates_;
  Lanes diverged_ = 0;  ///< Zero until something is not finite, and NaN from then on.
  const Batch& batch_;
  bool in_groups_;
  unsigned healthy_;
  std::array<std::uint32_t, kLanes> failed_at_ = {};
  std::size_t point_ = 0;  ///< Of the next recorded iteration.
  std::uint32_t next_ = 0;
  std::list<Measurements> measurements_;  ///< One for all runs, or one for each.
  LaneVector path_;
  std::array<std::size_t, 2> plane_ = {};  ///< The coordinates of the path.
  std::vector<std::uint32_t> path_iterations_;
  std::uint32_t next_on_path_ = kNoIteration;
};

}  // namespace nashlag
