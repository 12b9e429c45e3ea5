#pragma once

#include <span>
#include <vector>

#include "nashlag/game.h"

namespace nashlag {

/// A user's simulator. A call costs it far more than a point does, so differences ask for many points at once.
/// It may mean nothing outside its sets, and is never asked there, but for rounding.
class BulkGame : public Game {
 public:
  BulkGame(std::vector<SetPtr> sets, bool hurried) : Game(std::move(sets)), hurried_(hurried) {}

  /// Whether the search takes it on trust that there is one equilibrium, and that each cost is convex.
  bool hurried() const { return hurried_; }
  bool meets_theory() const final { return !hurried_; }

  /// `points` are joint actions, end to end. Returns the costs of all players at each, NaN where there is none.
  virtual std::vector<double> bulk_costs(std::span<const double> points) const = 0;

  double cost(std::size_t player, std::span<const double> x) const final { return bulk_costs(x)[player]; }

 private:
  bool hurried_;
};

inline bool is_hurried(const Game& game) {
  const auto* bulk = dynamic_cast<const BulkGame*>(&game);
  return bulk != nullptr && bulk->hurried();
}

}  // namespace nashlag
