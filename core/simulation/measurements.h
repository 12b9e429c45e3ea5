#pragma once

#include "core/measures/regret.h"
#include "core/measures/unlisted_search.h"
#include "core/simulation/equilibrium_track.h"
#include "core/simulation/run_ends.h"
#include "core/simulation/run_result.h"

namespace nashlag {

/// The measures of those runs of a batch that meet the same games and equilibria: all of them, or one.
class Measurements {
 public:
  /// For the run in `lane` alone, if the runs differ in that. `start` is its first joint action.
  Measurements(const Batch& batch, std::size_t lane, const std::vector<double>& start);
  /// Its parts refer to each other.
  Measurements(const Measurements&) = delete;
  Measurements& operator=(const Measurements&) = delete;

  /// The iteration at which it next measures.
  std::uint32_t next() const;
  /// At any iteration up to that. Returns NaN in the lanes whose runs have diverged, and otherwise 0.
  Lanes measure(const PlayState& state);
  /// Of the measure at that place in the batch. A mean is that over its iterations so far.
  Lanes value_of(std::size_t measure, const PlayState& state);
  /// Fills in those of its runs that have not failed. `path` is that of the play in a plane.
  void complete(const PlayState& state, ConstLaneSpan path, std::vector<RunResult>& results);

  void transfer(Archive& archive);

 private:
  std::span<const RunSpec> runs() const { return std::span(batch_.runs).first(end_lane_).subspan(first_lane_); }
  /// For the error of a mean, that is the mean's.
  const MeasureRecord& record_behind(std::size_t measure) const;
  Play play_at(const PlayState& state);
  Learned learned_in(const Play& end, std::size_t lane, const std::optional<Equilibrium>& found) const;

  const Batch& batch_;
  std::size_t first_lane_, end_lane_;
  bool keeps_actions_;  ///< In any of its runs.
  std::vector<std::size_t> left_out_;
  std::optional<EquilibriumPath> own_path_;
  const EquilibriumPath* path_;
  std::optional<StageGame> stage_;
  std::vector<double> recorded_values_;  ///< Of the drifting numbers, at each recorded iteration so far.
  std::vector<MeasureRecord> records_;   ///< By measure.
  std::optional<History> history_;
  std::optional<EquilibriumTrack> track_;
  std::optional<UnlistedSearch> unlisted_;
  RunEnds ends_;
};

}  // namespace nashlag
