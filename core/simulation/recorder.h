#pragma once

#include <list>
#include <vector>

#include "core/archive/archive.h"
#include "core/learning/agent.h"
#include "core/simulation/measurements.h"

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
  void add_costs(ConstLaneSpan costs);
  void before_update(std::uint32_t k, std::uint32_t turn, Agent& agent, const Agent::Step& step) {
    step_ = &agent.round(turn).step;
    if (samples_estimates(k, turn)) updates_.add_estimates(agent.space().players(), step.gradient, step.moving);
    if (samples_moves(k, turn)) before_.assign(agent.position().begin(), agent.position().end());
  }
  void after_update(std::uint32_t k, std::uint32_t turn, const Agent& agent, const Agent::Step& step) {
    if (samples_moves(k, turn)) updates_.add_moves(agent.space(), before_, agent.position(), step.moving);
  }
  void end_iteration(std::uint32_t k);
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
  void extend_path(ConstLaneSpan position);
  void note_failures(std::uint32_t k);
  void choose_next();

  UpdateTally updates_;
  Lanes diverged_ = 0;           ///< Zero until something is not finite, and NaN from then on.
  const Lanes* step_ = nullptr;  ///< Of the last agent to learn in this iteration.
  const Batch& batch_;
  unsigned healthy_;
  std::array<std::uint32_t, kLanes> failed_at_ = {};
  std::size_t point_ = 0;  ///< Of the next recorded iteration.
  std::uint32_t next_ = 0;
  std::list<Measurements> measurements_;  ///< One for all runs, or one for each.
  LaneVector before_, path_;
  std::array<std::size_t, 2> plane_ = {};  ///< The coordinates of the path.
  std::vector<std::uint32_t> path_iterations_;
  std::uint32_t next_on_path_ = kNoIteration;
};

}  // namespace nashlag
