#pragma once

#include "core/drift/coefficient_map.h"
#include "core/drift/drift.h"
#include "core/game/drifting_costs.h"

namespace nashlag {

/// The keys of a game, and where in them the drifting numbers stand.
struct DriftingKeys {
  Value game;
  /// By drift: the places among `Value::items` that lead to its number or list.
  std::vector<std::vector<std::size_t>> paths;

  /// In order. They point into `game`.
  std::vector<const Value*> numbers() const;
  std::vector<double> values() const;
  Value with(std::span<const double> values) const;
};

/// A game some of whose numbers change with the iteration. Several threads may use it at once.
class DriftingGame {
 public:
  using Make = std::function<std::shared_ptr<const Game>(const Input&)>;

  /// `first` is the game at iteration 1, and `place` says where its keys stand, for errors.
  DriftingGame(std::vector<Drift> drifts, DriftingKeys keys, const Input& place, Make make,
               std::shared_ptr<const Game> first);

  std::span<const Drift> drifts() const { return drifts_; }
  const DriftingKeys& keys() const { return keys_; }
  /// Whether it differs between seeds.
  bool is_random() const { return std::ranges::count(drifts_, Drift::kWalk, &Drift::type) > 0; }

  /// The game while the drifting numbers have those values.
  std::shared_ptr<const Game> stage(std::span<const double> values) const;
  std::unique_ptr<DriftingCosts> costs_in_play() const;

 private:
  class ByGames;

  Input input_of(const Value& game) const { return place_.with_value(game); }
  /// Whether the costs in play are those of the game as it is made from its keys.
  bool plays_true() const;

  std::vector<Drift> drifts_;
  DriftingKeys keys_;
  Input place_;
  Make make_;
  std::shared_ptr<const Game> first_;
  // Two quicker ways than making the game anew for each change.
  std::optional<CoefficientMap> coefficients_;
  DriftingCostsMaker own_costs_;
};

}  // namespace nashlag
