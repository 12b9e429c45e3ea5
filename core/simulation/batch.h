// What a simulation is asked to do. All that it refers to must outlive the simulation.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "core/feedback/delay.h"
#include "core/game/grouped_game.h"
#include "core/learning/contract_check.h"
#include "core/limits/price_operator.h"
#include "core/measures/measures.h"
#include "core/simulation/method_mix.h"

namespace nashlag {

/// Raised whenever a run's result changes in any bit. Reports cite it, and saved simulations check it.
inline constexpr int kNumericsVersion = 9;

/// Raised whenever the bytes of `Simulation::save` change their meaning.
inline constexpr std::uint32_t kStateVersion = 6;

inline constexpr std::uint32_t kMaxIterations = 2'000'000'000;

/// The distribution of a cost's error, per unit of noise.
struct NoiseLaw {
  enum Type { kGaussian, kStudent, kRelative };

  Type type = kGaussian;
  double degrees = 0;       ///< Of Student's t.
  bool in_spreads = false;  ///< Whether the unit of a player's noise is the spread of its cost.
};

/// How the costs that the players observe differ from the game's.
struct Observation {
  double noise = 0;
  double cost_offset = 0;
  NoiseLaw law = {};
  OperatorSettings pricing = {};
};

struct RunSpec {
  const MethodMix* mix;
  const Delay* delay;
  Observation observation = {};
  std::uint64_t seed = 0;
  bool keeps_actions = true;  ///< Whether its result has `learned`.
  bool keeps_track = false;   ///< Whether that has `track`, under drift.
};

inline bool equilibria_differ_by_seed(const MethodMix& mix, bool starts_at_random, const DriftingGame* drift) {
  const auto stays_at_start = [](const PlayerMethod& own) {
    return own.type->conduct == Conduct::kFixed && own.action.empty();
  };
  return (drift != nullptr && drift->is_random()) ||
         (starts_at_random && std::ranges::any_of(mix.methods, stays_at_start));
}

/// Up to `kLanes` runs of one game, whose methods are of one `kind_of`. No run's result depends on the others.
struct Batch {
  const Game& game;               ///< At iteration 1.
  const Solution& solution;       ///< Of that game under its shared limits, with no player fixed.
  std::span<const double> start;  ///< Empty for a random one, drawn from each run's seed.
  std::span<const std::uint32_t>
      recorded;  ///< Rising iterations at which to measure. The last one ends the run.
  std::vector<RunSpec> runs;
  std::span<const MeasureType> measures = builtin_measures();
  const DriftingGame* drift = nullptr;
  const Coupling* coupling = nullptr;
  /// The equilibria that it is measured against, if other batches share them.
  const EquilibriumPath* path = nullptr;
  /// Null, unless it is a `grouped_batch`. Then this is `game`.
  const GroupedGame* grouped = nullptr;

  bool equilibria_differ_by_seed() const {
    return nashlag::equilibria_differ_by_seed(mix(), start.empty(), drift);
  }
  std::span<const Drift> drifts() const {
    return drift != nullptr ? drift->drifts() : std::span<const Drift>();
  }
  std::uint32_t iterations() const { return recorded.back(); }
  /// For what all its runs have in common.
  const MethodMix& mix() const { return *runs[0].mix; }
  /// Spare lanes repeat the first run, without feedback.
  const RunSpec& in_lane(std::size_t lane) const { return runs[lane < runs.size() ? lane : 0]; }
  template <class Part>
  std::array<Part, kLanes> by_lane(Part RunSpec::*part) const {
    std::array<Part, kLanes> parts;
    for (std::size_t lane = 0; lane < kLanes; ++lane) parts[lane] = in_lane(lane).*part;
    return parts;
  }
  Seeds seeds() const {
    return {by_lane(&RunSpec::seed), grouped != nullptr ? grouped->groups().players() : 0};
  }
  /// By run.
  std::vector<const Delay*> delays() const {
    const auto all = by_lane(&RunSpec::delay);
    return {all.data(), all.data() + runs.size()};
  }
};

/// What the methods of a batch's runs must share.
inline auto kind_of(const MethodMix& mix) {
  std::vector<std::tuple<const MethodType*, Mirror, OwnClock, std::vector<double>>> kinds;
  for (const PlayerMethod& own : mix.methods)
    kinds.emplace_back(own.type, own.settings.mirror, own.clock, own.action);
  return std::pair(std::move(kinds), mix.pattern);
}

/// Whether they must share their seed as well. A learner takes its turns in all lanes at once, and a best
/// response is to one game.
inline bool needs_one_seed(const MethodMix& mix, bool starts_at_random, const DriftingGame* drift) {
  if (drift != nullptr && drift->is_random() && mix.has(Conduct::kBestResponse)) return true;
  return std::ranges::any_of(mix.methods, [&](const PlayerMethod& own) {
    return own.clock.is_random() || (starts_at_random && !is_vetted(*own.type) && own.type->reads_start);
  });
}

/// About `per_decade` iterations in each decade, from 1 to `iterations`.
std::vector<std::uint32_t> log_spaced(std::uint32_t iterations, std::size_t per_decade);

/// An upper estimate of the memory that one run's feedback takes, and of what a batch takes besides.
double feedback_bytes(const Batch& batch, const RunSpec& run);
double workspace_bytes(const Batch& batch);
/// The part of that which the measures keep of the play.
double recorder_bytes(const Batch& batch);

}  // namespace nashlag
