// A measure reads the play and the game, and changes neither.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <optional>
#include <string>

#include "core/feedback/tally.h"
#include "core/measures/known_equilibria.h"
#include "core/measures/update_tally.h"
#include "nashlag/game.h"

namespace nashlag {

/// Stands for a value that a run does not have.
inline constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
/// Stands for an iteration that never comes.
inline constexpr std::uint32_t kNoIteration = ~std::uint32_t{0};

struct History;

/// The runs of a batch, once iteration k is over.
struct PlayState {
  std::size_t runs;
  std::uint32_t iterations;  ///< Of the whole run.
  std::uint32_t k;
  ConstLaneSpan played;    ///< The joint action that was played.
  ConstLaneSpan base;      ///< X_k, the unperturbed one, from before the update.
  ConstLaneSpan average;   ///< The mean of X_1 to X_k.
  ConstLaneSpan drifting;  ///< The values of the game's drifting numbers.
  ConstLaneSpan prices;    ///< By shared limit: what the operator has charged.
  ConstLaneSpan paid;      ///< By player: the sum of its exact costs so far. Empty unless a mean needs it.
  const QueueTally& queues;
  const UpdateTally& updates;
};

/// The same, with what they are measured against.
struct Play : PlayState {
  const StageGame& stage;
  KnownEquilibria equilibria;
  std::span<const std::size_t> left_out;  ///< The fixed and the random players, who seek no best response.
  const History* history;                 ///< Null unless a measure is a regret.

  /// What `measure` gives for the game, with any limits charged at the prices of the equilibrium nearest to
  /// `x`.
  LaneVector charged_near(ConstLaneSpan x, const std::function<LaneVector(const Game&)>& measure) const {
    return equilibria.pricing(x).at_their_prices(stage, runs, measure);
  }
};

/// None if the game has nothing to measure it by.
using MeasureFunction = std::function<std::optional<Lanes>(const Play&)>;

struct MeasureType {
  /// At which of the recorded iterations a run keeps its value.
  enum Extent {
    kCurve,             ///< At all.
    kCurveWithActions,  ///< At all if the run keeps its actions, and otherwise at the last.
    kLast,
    kTail,     ///< It keeps one mean, over the last tenth of the iterations.
    kOverall,  ///< Likewise, over them all.
  };
  /// What best responses it rests on. They take time, and give each player a value too.
  enum Loss { kNoLoss, kGap, kRegret };
  /// What it is measured from. Runs that differ in that cannot be compared by it.
  enum Basis {
    kPlay,
    kEquilibrium,  ///< That given the fixed players.
    kLearners,     ///< Their best responses to the fixed and the random players.
  };

  std::string name;
  std::string label;  ///< For an axis.
  MeasureFunction value;
  Extent extent = kCurve;
  bool must_be_finite = false;  ///< Whether any other value shows that the run has diverged, and so fails it.
  bool is_bound = false;        ///< Whether a cell is summarised by its worst seed, rather than the median.
  std::string definition = {};  ///< Of a study's own measure: a digest, which tells it from others of its name.
  bool is_signed = false;       ///< Whether it may well be negative, so that ratios of it mean nothing.
  Loss loss = kNoLoss;
  /// Then it reads nothing of a `Play` but those, its stage, k and the three actions.
  bool uses_equilibria = false;
  Basis basis = kPlay;
  bool is_cheap = false;  ///< Whether it takes about as long as an iteration, in a game that stands still.
  bool is_sum_of_costs = false;  ///< Then its means follow from `PlayState::paid`.
  /// The measure whose standard error it is, if any. That of a mean has no `value`.
  std::string error_of = {};

  bool has_curve() const { return extent <= kCurveWithActions; }
  bool is_mean() const { return extent >= kTail; }
  bool is_own() const { return !definition.empty(); }
  std::size_t length(std::size_t recorded, bool keeps_actions) const {
    return extent == kCurve || (extent == kCurveWithActions && keeps_actions) ? recorded : 1;
  }
};

inline bool has_loss(std::span<const MeasureType> measures, MeasureType::Loss loss) {
  return std::ranges::count(measures, loss, &MeasureType::loss) > 0;
}

inline constexpr std::array<std::pair<std::string_view, MeasureType::Extent>, 2> kMeanSuffixes = {
    {{"_tail", MeasureType::kTail}, {"_overall", MeasureType::kOverall}}};

/// Its mean over the iterations, for `kTail` or `kOverall`.
inline MeasureType mean_of(MeasureType measure, MeasureType::Extent extent) {
  const bool is_tail = extent == MeasureType::kTail;
  measure.name += kMeanSuffixes[is_tail ? 0 : 1].first;
  measure.label += is_tail ? ", last tenth" : ", whole run";
  measure.extent = extent;
  // A run must not fail for what the study measures.
  measure.must_be_finite = measure.is_bound = false;
  measure.error_of.clear();
  return measure;
}

/// What the sample of iterations leaves in that mean.
inline MeasureType error_of_mean(const MeasureType& mean) {
  return {.name = mean.name + "_error",
          .label = "standard error of " + mean.name,
          .value = {},
          .extent = MeasureType::kLast,
          .definition = mean.definition,
          .error_of = mean.name};
}

}  // namespace nashlag
