#pragma once

#include "core/game/capabilities.h"
#include "core/math/lane_access.h"

namespace nashlag {

/// A game written once, for a batch. Its plain functions read one lane of that.
class BatchGame : public Game, public Capabilities {
 public:
  using Game::Game;

  const Capabilities& solver_capabilities() const final { return *this; }
  bool needs_audit() const final { return false; }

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

}  // namespace nashlag
