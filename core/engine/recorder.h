#pragma once

#include <array>
#include <vector>

#include "core/engine/batch.h"
#include "core/feedback/mailbox.h"

namespace nashlag {

/// Gathers what a batch's results report, and notices runs that are no longer finite.
class Recorder {
 public:
  explicit Recorder(const Batch& batch);

  bool healthy(std::size_t lane) const { return results_[lane].failed_at == 0; }
  bool any_healthy() const;
  QueueTally& tally(std::size_t lane) { return tallies_[lane]; }

  bool due(std::uint32_t k) const { return k == batch_.recorded[point_]; }
  /// Later windows are long enough for a sample of their estimates to tell their size.
  bool samples_estimates(std::uint32_t k) const { return k <= 1000 || k % 7 == 0 || due(k); }
  /// Steps are measured in a sample of the iterations, since that needs a copy of the position.
  bool samples_moves(std::uint32_t k) const { return k % 61 == 0 || k + 16 > batch_.iterations(); }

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
  Lanes relative_distance(ConstLaneSpan x) const;

  // Sums since the last recorded iteration.
  Lanes estimate_squares_ = 0;
  Lanes estimates_ = 0;
  Lanes move_squares_ = 0;
  Lanes moves_ = 0;
  /// Zero until something is not finite, and NaN from then on.
  Lanes poison_ = 0;
  const Batch& batch_;
  double reference_norm_ = 0;
  std::size_t point_ = 0;
  std::vector<RunResult> results_;
  std::array<QueueTally, kLanes> tallies_ = {};
};

}  // namespace nashlag
