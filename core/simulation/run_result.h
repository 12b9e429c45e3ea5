// What a simulation gives back for each run.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/learning/contract_check.h"
#include "core/measures/measure.h"

namespace nashlag {

inline constexpr std::size_t kPathPointsPerDecade = 50;

/// Where the unperturbed X of a run went.
struct Learned {
  std::vector<double> action;   ///< At the last iteration, before its update.
  std::vector<double> average;  ///< Over all iterations.
  std::vector<double> costs;    ///< By player, at `action`.
  /// Pairs of coordinates, at iterations that are even on a logarithmic scale. Empty unless the game is a
  /// plane.
  std::vector<double> path;
  // By player, if the study measures them: the gain of a best response to `action`, and the regret.
  std::vector<double> gaps = {};
  std::vector<double> regrets = {};
  // An equilibrium that the solver has not listed, if the run has led to one, and the costs there.
  std::vector<double> equilibrium = {};
  std::vector<double> equilibrium_costs = {};
  // Under drift or with fixed players, the run's equilibria are not the game's. These are the nearest one at
  // the last iteration and the costs there, or NaNs if there is none.
  std::vector<double> reference = {};
  std::vector<double> reference_costs = {};
  /// Under drift: the number of a coordinate, then triples of an iteration, the play and the equilibrium there.
  /// It is one NaN in a run that did not keep it.
  std::vector<double> track = {};
};

/// A measure's values: at every recorded iteration, or at the last alone.
struct Series {
  std::string name;
  std::size_t length;
  std::string definition = {};  ///< As in `MeasureType`.

  bool operator==(const Series&) const = default;
};

/// Many runs share one.
using SeriesList = std::shared_ptr<const std::vector<Series>>;

inline SeriesList series_of(std::span<const MeasureType> measures, std::size_t recorded, bool keeps_actions) {
  std::vector<Series> list;
  for (const MeasureType& measure : measures)
    list.push_back({measure.name, measure.length(recorded, keeps_actions), measure.definition});
  return std::make_shared<const std::vector<Series>>(std::move(list));
}

inline std::size_t total_length(std::span<const Series> list) {
  std::size_t total = 0;
  for (const Series& series : list) total += series.length;
  return total;
}

struct RunResult {
  std::uint32_t failed_at = 0;  ///< The iteration by which it failed; 0 for a healthy run.
  Failure failure = Failure::kNotFinite;
  // A failed run has none of the rest.
  SeriesList series = {};
  std::vector<double> values = {};  ///< Series after series.
  std::shared_ptr<const Learned> learned = {};

  /// Empty if it has no series of that name.
  std::span<const double> curve(std::string_view name) const {
    const double* first = values.data();
    for (const Series& one : series ? std::span(*series) : std::span<const Series>()) {
      if (one.name == name) return {first, one.length};
      first += one.length;
    }
    return {};
  }

  double last(std::string_view name) const {
    const std::span<const double> found = curve(name);
    return found.empty() ? kNone : found.back();
  }
};

}  // namespace nashlag
