#include "nashlag/game.h"

#include "core/game/capabilities.h"
#include "core/math/lane_access.h"
#include "core/math/scratch.h"

namespace nashlag {

bool Game::gradient(std::span<const double> /*x*/, std::span<double> /*out*/) const { return false; }

std::optional<double> Game::potential(std::span<const double> /*x*/) const { return std::nullopt; }

void Game::costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const {
  Scratch<std::vector<double>> point;
  point.resize(x.size());
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    read_lane(x, lane, point.data());
    for (std::size_t i = 0; i < by_player.size(); ++i) by_player[i][lane] = cost(i, point);
  }
}

bool Game::gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const {
  std::vector<double> of_lane(x.size());
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (!gradient(lane_of(x, lane), of_lane)) return false;
    write_lane(of_lane.data(), lane, out);
  }
  return true;
}

bool Game::potentials(ConstLaneSpan x, std::size_t lanes, Lanes& out) const {
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const std::optional<double> value = potential(lane_of(x, lane));
    if (!value) return false;
    out[lane] = *value;
  }
  return true;
}

const Capabilities& Game::solver_capabilities() const {
  static const Capabilities none;
  return none;
}

}  // namespace nashlag
