#pragma once

#include <vector>

#include "core/engine/tally.h"
#include "core/engine/team.h"
#include "core/engine/trail.h"

namespace nashlag {

/// Gathers what a batch's results report, and notices runs that are no longer finite.
class Recorder {
 public:
  explicit Recorder(const Batch& batch);

  /// A bit for each run that has not failed.
  unsigned healthy() const { return healthy_; }

  void add_position(std::uint32_t k, const Team& team) {
    trail_.add(k, team.first_coordinate, team.learner->position());
  }
  void add_costs(ConstLaneSpan costs);

  bool due(std::uint32_t k) const { return k == batch_.recorded[point_]; }
  /// When it is due, before the iteration's steps.
  void measure(const Teams& teams, ConstLaneSpan played);

  void before_step(std::uint32_t k, const Team& team, ConstLaneSpan gradient, ConstLaneSpan moving) {
    if (samples_estimates(k)) add_estimates(team.space.players(), gradient, moving);
    if (samples_moves(k)) position_.assign(team.learner->position().begin(), team.learner->position().end());
  }
  void after_step(std::uint32_t k, const Team& team, ConstLaneSpan moving) {
    if (samples_moves(k)) add_moves(team.space, position_, team.learner->position(), moving);
  }
  void end_iteration(const Round& round);

  std::vector<RunResult> finish(const QueueTally& tally);

 private:
  /// Later windows are long enough for a sample of their estimates to tell their size.
  bool samples_estimates(std::uint32_t k) const { return k <= 1000 || k % 7 == 0 || due(k); }
  /// Steps are measured in a sample of the iterations, since that needs a copy of the position.
  bool samples_moves(std::uint32_t k) const { return k % 61 == 0 || k + 16 > batch_.iterations(); }
  void add_estimates(std::span<const Slice> players, ConstLaneSpan gradient, ConstLaneSpan moving);
  void add_moves(const Space& space, ConstLaneSpan before, ConstLaneSpan after, ConstLaneSpan moving);
  void store(Metric metric, const Lanes& values);
  void end_window(std::uint32_t k);
  /// To the nearest equilibrium, over its norm.
  Lanes relative_distance(ConstLaneSpan x) const;

  // Sums since the last recorded iteration.
  Lanes estimate_squares_ = 0;
  Lanes estimates_ = 0;
  Lanes move_squares_ = 0;
  Lanes moves_ = 0;
  /// Zero until something is not finite, and NaN from then on.
  Lanes poison_ = 0;
  const Batch& batch_;
  Trail trail_;
  std::vector<double> norms_;  ///< By equilibrium; 1 for one at 0.
  std::optional<double> least_potential_;
  unsigned healthy_;
  std::size_t point_ = 0;
  std::vector<RunResult> results_;
  LaneVector position_;  ///< A copy of the whole X, or of a team's before its step.
};

}  // namespace nashlag
