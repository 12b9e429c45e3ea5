#pragma once

#include <array>
#include <functional>

#include "core/drift/stage_game.h"

namespace nashlag {

/// By run: an equilibrium that the solver has not listed, if the run has led to one. It may be empty.
using FoundByRun = std::vector<std::optional<Equilibrium>>;

/// In each lane. Of several, it is the first.
struct Nearest {
  std::array<const Equilibrium*, kLanes> equilibria = {};  ///< Null where there is none.
  Lanes squares = 0;                                       ///< The squared distance.

  /// NaN where there is none.
  LaneVector points(std::size_t dimension) const;
  /// 0 where there is none.
  LaneVector prices(std::size_t limits) const;
  /// What `measure` gives for the game, with the limits charged at the prices of each of the first `runs`
  /// lanes.
  LaneVector at_their_prices(const StageGame& stage, std::size_t runs,
                             const std::function<LaneVector(const Game&)>& measure) const;
};

Nearest nearest_equilibrium(std::span<const Equilibrium> listed, const FoundByRun& found, ConstLaneSpan x);

/// What the runs are measured against at one iteration: the listed equilibria, and each run's own find.
class KnownEquilibria {
 public:
  /// `search` is called once at most, when its answer is first needed. It may be empty.
  KnownEquilibria(const StageGame& stage, std::function<FoundByRun()> search)
      : stage_(stage), search_(std::move(search)) {}

  const FoundByRun& found() const;
  Nearest nearest(ConstLaneSpan x) const {
    return nearest_equilibrium(stage_.solution().equilibria, found(), x);
  }
  /// The same where only its prices matter, so that a game without limits need not be solved.
  Nearest pricing(ConstLaneSpan x) const { return stage_.limits() > 0 ? nearest(x) : Nearest(); }

 private:
  const StageGame& stage_;
  mutable std::function<FoundByRun()> search_;
  mutable FoundByRun found_;
};

}  // namespace nashlag
