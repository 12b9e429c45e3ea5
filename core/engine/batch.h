// What the engine is asked to do, and what it gives back.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/feedback/delay.h"
#include "core/learning/contract_check.h"
#include "core/solver/equilibrium.h"
#include "nashlag/game.h"
#include "nashlag/method.h"

namespace nashlag {

/// Raised whenever a run's result changes in any bit, so that stored runs are not mixed with new ones.
inline constexpr int kNumericsVersion = 4;

inline constexpr std::uint32_t kMaxIterations = 2'000'000'000;

struct RunSpec {
  const MethodSettings* method;
  const Delay* delay;
  double noise = 0;
  double cost_offset = 0;
  std::uint64_t seed = 0;
  bool keeps_actions = true;  ///< Whether its result has `learned`.
};

/// Up to `kLanes` runs of one game, method type and mirror. No run's result depends on the others.
struct Batch {
  const Game& game;
  std::span<const Equilibrium> equilibria;  ///< Distances are to the nearest, and empty if there is none.
  const MethodType& type;
  std::span<const double> start;  ///< Empty for a random one, drawn from each run's seed.
  std::span<const std::uint32_t>
      recorded;  ///< Rising iterations at which to measure. The last one ends the run.
  std::vector<RunSpec> runs;

  std::uint32_t iterations() const { return recorded.back(); }
  /// Spare lanes repeat the first run, without feedback.
  const RunSpec& in_lane(std::size_t lane) const { return runs[lane < runs.size() ? lane : 0]; }
  bool has_one_delay() const {
    return std::ranges::all_of(runs, [&](const RunSpec& run) { return run.delay == runs[0].delay; });
  }
  /// Whether all players of all the runs receive from the same iteration.
  bool in_step() const { return has_one_delay() && runs[0].delay->shared(); }
  std::array<std::uint64_t, kLanes> seeds() const {
    std::array<std::uint64_t, kLanes> of_lane = {};
    for (std::size_t lane = 0; lane < kLanes; ++lane) of_lane[lane] = in_lane(lane).seed;
    return of_lane;
  }
};

/// Whether runs of the method can share a batch if their starts differ.
inline bool mixes_starts(const MethodType& type) { return is_vetted(type) || !type.reads_start; }

/// Measured at every recorded iteration. NaN where there is none.
enum Metric : std::size_t {
  kDistance,
  kBaseDistance,
  kPotentialGap,
  kResidual,
  kEstimateNorm,
  kAverageDistance,
  kMetricCount
};
inline constexpr std::array<std::string_view, kMetricCount> kMetricNames = {
    "distance", "base_distance", "potential_gap", "residual", "estimate_norm", "average_distance"};
/// The first metrics have a curve in every run. The last has one only in a run that keeps its actions.
inline constexpr std::size_t kCurveCount = kAverageDistance;

/// Measured once per run. NaN where there is none.
enum Statistic : std::size_t {
  kIdleShare,
  kStaleness,
  kMaxStaleness,
  kIdleExcess,
  kOverdue,
  kFinalMove,
  kJumpingUntil,
  kStatisticCount
};
inline constexpr std::array<std::string_view, kStatisticCount> kStatisticNames = {
    "idle_share", "staleness", "max_staleness", "idle_excess", "overdue", "final_move", "jumping_until"};

/// Play jumps about when the root mean square of a step exceeds this share of the inner radius.
inline constexpr double kJumpingMove = 0.25;

inline constexpr std::size_t kPathPointsPerDecade = 50;

/// Where the unperturbed X of a run went.
struct Learned {
  std::vector<double> action;             ///< At the last iteration, before its update.
  std::vector<double> average;            ///< Over all iterations.
  std::vector<double> costs;              ///< By player, at `action`.
  std::vector<double> average_distances;  ///< By recorded iteration.
  /// Pairs of coordinates, at iterations that are even on a logarithmic scale. Empty unless the game is a
  /// plane.
  std::vector<double> path;
};

struct RunResult {
  std::uint32_t failed_at = 0;  ///< The iteration by which it failed; 0 for a healthy run.
  Failure failure = Failure::kNotFinite;
  std::array<double, kStatisticCount> statistics = {};
  std::vector<double> curves = {};              ///< Metric after metric. Empty for a failed run.
  std::optional<double> average_distance = {};  ///< At the end. Absent in what format 1 stored.
  std::shared_ptr<const Learned> learned = {};

  /// Where there is no curve of the average distance, its last value stands alone.
  std::span<const double> curve(Metric metric) const {
    static constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();
    if (metric == kAverageDistance)
      return learned ? learned->average_distances
                     : std::span(average_distance ? &*average_distance : &kAbsent, 1);
    const std::size_t points = curves.size() / kCurveCount;
    return std::span(curves).subspan(metric * points, points);
  }
};

/// About `per_decade` iterations in each decade, from 1 to `iterations`.
std::vector<std::uint32_t> log_spaced(std::uint32_t iterations, std::size_t per_decade);

}  // namespace nashlag
