#pragma once

#include <array>
#include <vector>

#include "core/engine/trail.h"
#include "core/feedback/mailbox.h"

namespace nashlag {

/// Gathers what a batch's results report, and notices runs that are no longer finite.
class Recorder {
 public:
  explicit Recorder(const Batch& batch);

  /// Of `runs` runs from that lane on.
  bool any_healthy(std::size_t lane, std::size_t runs) const {
    return (healthy_ >> lane & ((1U << runs) - 1)) != 0;
  }
  void add_tally(std::size_t lane, std::size_t runs, const QueueTally& tally);

  bool due(std::uint32_t k) const { return k == batch_.recorded[point_]; }
  /// Later windows are long enough for a sample of their estimates to tell their size.
  bool samples_estimates(std::uint32_t k) const { return k <= 1000 || k % 7 == 0 || due(k); }
  /// Steps are measured in a sample of the iterations, since that needs a copy of the position.
  bool samples_moves(std::uint32_t k) const { return k % 61 == 0 || k + 16 > batch_.iterations(); }

  /// X_k, or the part of it from that coordinate on.
  void add_position(std::uint32_t k, std::size_t first, ConstLaneSpan position) {
    trail_.add(k, first, position);
  }
  void add_costs(ConstLaneSpan costs);
  void add_estimates(std::span<const Slice> players, ConstLaneSpan gradient, ConstLaneSpan moving);
  void add_moves(const Space& space, ConstLaneSpan before, ConstLaneSpan after, ConstLaneSpan moving);
  /// At a recorded iteration, before its update.
  void measure(ConstLaneSpan position, ConstLaneSpan played);
  void end_iteration(const Round& round);

  std::vector<RunResult> finish();

 private:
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
  unsigned healthy_;  ///< A bit for each lane.
  std::size_t point_ = 0;
  std::vector<RunResult> results_;
  std::array<QueueTally, kLanes> tallies_ = {};
};

}  // namespace nashlag
