// What a simulation is asked to do. All that it refers to must outlive the simulation.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/feedback/delay.h"
#include "core/learning/contract_check.h"
#include "core/measures/measures.h"

namespace nashlag {

/// Raised whenever a run's result changes in any bit, so that stored runs are not mixed with new ones.
inline constexpr int kNumericsVersion = 6;

/// Raised whenever the bytes of `Simulation::save` change their meaning.
inline constexpr std::uint32_t kStateVersion = 2;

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
  const Solution& solution;  ///< Distances are to its nearest equilibrium, and empty if there is none.
  const MethodType& type;
  std::span<const double> start;  ///< Empty for a random one, drawn from each run's seed.
  std::span<const std::uint32_t>
      recorded;  ///< Rising iterations at which to measure. The last one ends the run.
  std::vector<RunSpec> runs;
  std::span<const MeasureType> measures = builtin_measures();

  std::uint32_t iterations() const { return recorded.back(); }
  /// Spare lanes repeat the first run, without feedback.
  const RunSpec& in_lane(std::size_t lane) const { return runs[lane < runs.size() ? lane : 0]; }
  template <class Part>
  std::array<Part, kLanes> by_lane(Part RunSpec::*part) const {
    std::array<Part, kLanes> parts;
    for (std::size_t lane = 0; lane < kLanes; ++lane) parts[lane] = in_lane(lane).*part;
    return parts;
  }
  /// By run.
  std::vector<const Delay*> delays() const {
    const auto all = by_lane(&RunSpec::delay);
    return {all.data(), all.data() + runs.size()};
  }
};

/// Whether runs of the method can share a batch if their starts differ.
inline bool mixes_starts(const MethodType& type) { return is_vetted(type) || !type.reads_start; }

/// About `per_decade` iterations in each decade, from 1 to `iterations`.
std::vector<std::uint32_t> log_spaced(std::uint32_t iterations, std::size_t per_decade);

/// An upper estimate of the memory that one run's feedback takes, and of what a batch takes besides.
double feedback_bytes(const Batch& batch, const RunSpec& run);
double workspace_bytes(const Batch& batch);
/// The part of that which the measures keep of the play.
double recorder_bytes(const Batch& batch);

}  // namespace nashlag
