// Public. A game: the players' sets and costs. Players minimise.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nashlag/input.h"
#include "nashlag/lanes.h"
#include "nashlag/space.h"

namespace nashlag {

class Capabilities;

/// Only `cost` is required. `x` is always a joint action, laid out as `space().players()` says. Several threads
/// call one game at once, so it must not change after it is made.
class Game {
 public:
  explicit Game(std::vector<SetPtr> sets) : space_(std::move(sets)) {}
  virtual ~Game() = default;

  const Space& space() const { return space_; }

  /// J^i(x).
  virtual double cost(std::size_t player, std::span<const double> x) const = 0;
  /// Writes F(x), each player's gradient in its own action, and returns true. Otherwise differences stand in.
  virtual bool gradient(std::span<const double> x, std::span<double> out) const;
  /// Phi(x), if the game has a potential.
  virtual std::optional<double> potential(std::span<const double> x) const;
  /// False if the game is known to fall outside the pseudo-monotone plus class that the theorems assume.
  virtual bool meets_theory() const { return true; }

  // The same for a batch, for speed. Only the first `lanes` lanes matter, and no lane may affect another. By
  // default they call the functions above, lane by lane.
  virtual void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const;
  virtual bool gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const;
  virtual bool potentials(ConstLaneSpan x, std::size_t lanes, Lanes& out) const;

  /// Not public.
  virtual const Capabilities& solver_capabilities() const;

 private:
  Space space_;
};

/// What a game file's "type" selects.
struct GameType {
  std::string name;
  std::string summary;
  std::vector<Key> keys;
  std::function<std::unique_ptr<Game>(const Input&)> make;
};

}  // namespace nashlag
