#pragma once

#include "core/game/capabilities.h"

namespace nashlag {

/// A user's simulator. A call costs it far more than a point does, so differences ask for many points at once.
/// It may mean nothing outside its sets, and is never asked there, but for rounding.
class BulkGame : public Game, public Capabilities {
 public:
  /// A quick search takes it on trust that there is one equilibrium, and that each cost is convex.
  BulkGame(std::vector<SetPtr> sets, bool quick_search) : Game(std::move(sets)), quick_(quick_search) {}

  /// `points` are joint actions, end to end. Returns the costs of all players at each, NaN where there is none.
  virtual std::vector<double> bulk_costs(std::span<const double> points) const = 0;

  /// The same game, for a caller that will ask for thousands of points at a time.
  virtual const BulkGame& for_long_calls() const { return *this; }

  double cost(std::size_t player, std::span<const double> x) const final { return bulk_costs(x)[player]; }
  bool meets_theory() const final { return !quick_; }
  const Capabilities& solver_capabilities() const final { return *this; }
  Proven proven() const final {
    return {.convex_costs = quick_, .one_equilibrium = quick_, .on_trust = quick_};
  }
  const BulkGame* bulk() const final { return this; }

 private:
  bool quick_;
};

}  // namespace nashlag
