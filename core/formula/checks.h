// What only the values of a game's formulas can show. Both throw `InputError`.
#pragma once

#include <algorithm>

#include "core/formula/model.h"
#include "core/game/oracle.h"

namespace nashlag::formula {

/// Searches the sets for a point where a cost or the potential, or a step towards one, has no finite value.
/// Returns whether it met steps that have one, but outside the range of a double.
bool require_finite(const Model& model, const Origins& origins, GameOracle& oracle);

/// At sampled points, the potential must have each player's derivatives, within the set's equalities.
void require_exact_potential(const Model& model, const Origins& origins, GameOracle& oracle);

/// Fewer for a large game, so that the time stays small.
inline std::size_t sample_count(const Graph& graph) {
  return std::clamp<std::size_t>(4'000'000 / graph.size(), 8, 256);
}

/// For messages. It adds the player's own action if the joint one is too long to show it.
std::string describe_point(const Space& space, std::size_t player, std::span<const double> x);

}  // namespace nashlag::formula
