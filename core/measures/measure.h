// A measure reads the play and the game, and changes neither.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>

#include "core/feedback/tally.h"
#include "core/game/equilibrium.h"
#include "core/measures/update_tally.h"
#include "nashlag/game.h"

namespace nashlag {

/// Stands for a value that a run does not have.
inline constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

/// The runs of a batch, once iteration k is over.
struct Play {
  const Game& game;
  std::span<const Equilibrium> equilibria;
  std::size_t runs;
  std::uint32_t k;
  ConstLaneSpan played;   ///< The joint action that was played.
  ConstLaneSpan base;     ///< X_k, the unperturbed one, from before the update.
  ConstLaneSpan average;  ///< The mean of X_1 to X_k.
  const QueueTally& queues;
  const UpdateTally& updates;
};

/// None if the game has nothing to measure it by.
using MeasureFunction = std::function<std::optional<Lanes>(const Play&)>;

struct MeasureType {
  /// At which of the recorded iterations a run keeps its value.
  enum Extent {
    kCurve,             ///< At all.
    kCurveWithActions,  ///< At all if the run keeps its actions, and otherwise at the last.
    kLast,
  };

  std::string name;
  std::string label;  ///< For an axis.
  MeasureFunction value;
  Extent extent = kCurve;
  bool must_be_finite = false;  ///< Whether any other value shows that the run has diverged, and so fails it.
  bool is_bound = false;        ///< Whether a cell is summarised by its worst seed, rather than the median.
  std::string definition = {};  ///< Of a study's own measure: a digest, which tells it from others of its name.

  bool is_own() const { return !definition.empty(); }
  std::size_t length(std::size_t recorded, bool keeps_actions) const {
    return extent == kCurve || (extent == kCurveWithActions && keeps_actions) ? recorded : 1;
  }
};

}  // namespace nashlag
