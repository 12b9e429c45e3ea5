#pragma once

#include <vector>

#include "core/input/named.h"
#include "core/measures/measure.h"

namespace nashlag {

MeasureType distance_measure();
MeasureType base_distance_measure();
MeasureType average_distance_measure();
MeasureType potential_gap_measure();
MeasureType residual_measure();
MeasureType estimate_norm_measure();
MeasureType idle_share_measure();
MeasureType staleness_measure();
MeasureType max_staleness_measure();
MeasureType idle_excess_measure();
MeasureType overdue_measure();
MeasureType final_move_measure();
MeasureType jumping_until_measure();
MeasureType final_gap_share_measure();
MeasureType nash_gap_measure();
MeasureType base_nash_gap_measure();
MeasureType average_nash_gap_measure();
MeasureType regret_measure();
MeasureType regret_error_measure();
MeasureType social_cost_measure();
MeasureType violation_measure();

/// By player: what it saves by its best response to that action.
LaneVector gains_at(const Play& play, ConstLaneSpan action);

inline constexpr std::string_view kFinalGapShare = "final_gap_share";
inline constexpr std::string_view kViolationMeasure = "violation";

/// Completes `measure` with a user's formula. `game` holds the "constants" and "define" that it may use, with
/// their `drifting` numbers. Throws `InputError`.
MeasureType formula_measure(MeasureType measure, const Input& formula, const Input& game, const Space& space,
                            DriftingNumbers drifting);

/// Those that every study has. They are in the order of their columns, so a new one goes last.
inline const std::vector<MeasureType>& builtin_measures() {
  static const std::vector<MeasureType> measures = {
      distance_measure(),         base_distance_measure(),  potential_gap_measure(), residual_measure(),
      estimate_norm_measure(),    idle_share_measure(),     staleness_measure(),     max_staleness_measure(),
      idle_excess_measure(),      overdue_measure(),        final_move_measure(),    jumping_until_measure(),
      average_distance_measure(), final_gap_share_measure()};
  return measures;
}

/// Whether it is optional, a mean, or a study's own.
inline bool is_added(const MeasureType& measure) { return !has_name(builtin_measures(), measure.name); }

/// Those that a study has only if it names them.
inline const std::vector<MeasureType>& optional_measures() {
  static const std::vector<MeasureType> measures = {
      nash_gap_measure(),     base_nash_gap_measure(), average_nash_gap_measure(), regret_measure(),
      regret_error_measure(), social_cost_measure(),   violation_measure()};
  return measures;
}

}  // namespace nashlag
