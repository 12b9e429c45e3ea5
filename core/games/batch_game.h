#pragma once

#include "core/games/bulk_game.h"
#include "core/simd/lane_access.h"
#include "nashlag/game.h"

namespace nashlag {

/// What is known of a game from its formula, so that no search need look for it.
struct Proven {
  bool convex_costs = false;  ///< Each is pseudo-convex in its own action, so stationary points are equilibria.
  bool one_equilibrium = false;
  bool theory_settled = false;  ///< `meets_theory` is right either way.
};

/// A game around one joint action. Each `x` differs from that in the player's own action alone.
class Deviations {
 public:
  virtual ~Deviations() = default;

  virtual double cost(const Slice& player, std::span<const double> x) = 0;
  /// F, in the player's own coordinates.
  virtual std::vector<double> slope(const Slice& player, std::span<const double> x) = 0;
};

/// A game written once, for a batch. Its plain functions read one lane of that.
class BatchGame : public Game {
 public:
  using Game::Game;

  virtual Proven proven() const = 0;
  /// Empty, or what its author should hear of.
  virtual std::string warning() const { return {}; }
  /// Null, unless one player's move is cheaper to work out than the whole game.
  virtual std::unique_ptr<Deviations> deviations(std::span<const double> /*x*/) const { return nullptr; }
  /// Null, or a game with one more player, whose stationary points include this one's that lie on kinks.
  virtual std::unique_ptr<Game> without_kinks() const { return nullptr; }

  double cost(std::size_t player, std::span<const double> x) const final {
    LaneVector by_player = zero_lanes(space().players().size());
    costs(in_every_lane(x), 1, by_player);
    return by_player[player][0];
  }

  bool gradient(std::span<const double> x, std::span<double> out) const final {
    LaneVector slope = zero_lanes(x.size());
    gradients(in_every_lane(x), 1, slope);
    read_lane(slope, 0, out.data());
    return true;
  }

  std::optional<double> potential(std::span<const double> x) const final {
    Lanes value = 0;
    return potentials(in_every_lane(x), 1, value) ? std::optional(value[0]) : std::nullopt;
  }

  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const override = 0;
  bool gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const override = 0;
  bool potentials(ConstLaneSpan /*x*/, std::size_t /*lanes*/, Lanes& /*out*/) const override { return false; }
};

inline Proven proven_of(const Game& game) {
  if (is_hurried(game)) return {.convex_costs = true, .one_equilibrium = true};
  const auto* ours = dynamic_cast<const BatchGame*>(&game);
  return ours != nullptr ? ours->proven() : Proven{};
}

}  // namespace nashlag
