#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/input/value.h"

namespace nashlag {

struct Equilibrium {
  std::vector<double> point;
  double residual = 0;         ///< The natural residual, in the game's units.
  double scaled_residual = 0;  ///< The same, free of units.
  double gain = 0;             ///< The most that one player was found to save by deviating.
  std::optional<double> potential = {};
  std::vector<double> prices = {};  ///< By shared limit.
};

struct Solution {
  /// Those to which descent leads from the most starts come first, so an unstable one comes last.
  std::vector<Equilibrium> equilibria;
  /// Whether points between them are equilibria too.
  bool continuum = false;
  /// If stationary points were rejected, the least that a player saves at one of them.
  std::optional<double> rejected_gain = {};
  std::string why_none = {};
  /// Whether one of them lies on a kink of the costs, where F is not 0.
  bool on_kink = false;
  bool proven = false;    ///< Whether it is proven of each that no player gains by leaving it.
  bool complete = false;  ///< Whether it is known that there is no other.
  /// Whether each player's cost is known to be convex there, so that no search can miss a best response.
  bool convex = false;
  /// By player: the mean of `stakes_at` them, or that at the centre if there is none.
  std::vector<double> stakes = {};
  /// Of a game's own solver: more keys for `nashlag solve`, and what the user must hear of.
  Value details = Value::object();
  std::string warning = {};

  bool has_one() const { return equilibria.size() == 1; }
};

/// The joint action with the least sum of all costs.
struct SocialOptimum {
  std::vector<double> point;  ///< Empty if it is no joint action, but flows on a network's links.
  double cost;
  bool proven;
  std::vector<double> link_flows = {};
};

}  // namespace nashlag
