#pragma once

#include "core/game/capabilities.h"

namespace nashlag {

enum class SearchDepth {
  kFull,      ///< A short search, and the thorough one if that finds a sign of a second equilibrium or valley.
  kQuick,     ///< Takes it on trust that there is one equilibrium, and that each cost is convex.
  kThorough,  ///< As for any other game.
};

/// A user's simulator. A call costs it far more than a point does, so differences ask for many points at once.
/// It may mean nothing outside its sets, and is never asked there, but for rounding.
class BulkGame : public Game, public Capabilities {
 public:
  BulkGame(std::vector<SetPtr> sets, SearchDepth depth) : Game(std::move(sets)), depth_(depth) {}

  SearchDepth search_depth() const { return depth_; }

  /// `points` are joint actions, end to end. Returns the costs of all players at each, NaN where there is none.
  virtual std::vector<double> bulk_costs(std::span<const double> points) const = 0;

  /// The same game, for a caller that will ask for thousands of points at a time.
  virtual const BulkGame& for_long_calls() const { return *this; }

  double cost(std::size_t player, std::span<const double> x) const final { return bulk_costs(x)[player]; }
  bool meets_theory() const final { return depth_ != SearchDepth::kQuick; }
  const Capabilities& solver_capabilities() const final { return *this; }
  Proven proven() const final {
    const bool quick = depth_ == SearchDepth::kQuick;
    return {.convex_costs = quick, .one_equilibrium = quick, .on_trust = quick};
  }
  const BulkGame* bulk() const final { return this; }

 private:
  SearchDepth depth_;
};

/// Whether searches take short cuts, for as long as the game looks simple.
inline bool spares_costs(const Game& game) {
  const BulkGame* bulk = game.solver_capabilities().bulk();
  return bulk != nullptr && bulk->search_depth() != SearchDepth::kThorough;
}

}  // namespace nashlag
