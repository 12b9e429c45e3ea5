#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "nashlag/input.h"
#include "nashlag/lanes.h"

namespace nashlag {

/// d = scale * k^exponent * spread(U), with U uniform on (0, 1) and drawn per player and iteration.
struct Delay {
  enum class Spread { kEqual, kUniform, kQuantile };

  double scale = 0;
  double exponent = 0;
  Spread spread = Spread::kEqual;
  std::function<void(LaneSpan)> quantile = {};  ///< Works in place, and does not decrease.
  bool bounded = true;                          ///< Whether the spread is, in theory.
  double loss = 0;
  /// If the players differ: player i has entry i modulo their number. `exponent`, `bounded` and `loss` then
  /// hold the worst of them.
  std::vector<Delay> each = {};

  bool is_equal_for_all() const;
  static Delay by_player(std::vector<Delay> each);

  std::span<const Delay> laws() const { return each.empty() ? std::span(this, 1) : each; }
  const Delay& of_player(std::size_t player) const { return laws()[player % laws().size()]; }

  /// Whether all players' costs arrive together.
  bool shared() const { return spread == Spread::kEqual && loss == 0; }
  double spread_at(double u) const;
  /// The largest spread that can be drawn.
  double largest_spread() const { return spread == Spread::kQuantile ? spread_at(1 - 0x1p-33) : 1; }
};

struct DelayType {
  std::string name;
  std::string summary;
  std::vector<Key> keys;
  /// Leaves `loss` to the caller. It and `label` are empty for a delay that is made of others.
  std::function<Delay(const Input&)> make;
  std::function<std::string(const Input&)> label;
};

const std::vector<DelayType>& delay_types();

}  // namespace nashlag
