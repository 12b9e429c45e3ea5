// What only the values of a game's formulas can show. Both throw `InputError`.
#pragma once

#include <algorithm>

#include "core/formula/model.h"
#include "core/solver/terrain.h"

namespace nashlag::formula {

/// Searches the sets for a point where a step of a cost, or of the potential, is not finite.
void require_finite(const Model& model, const Origins& origins, Terrain& terrain);

/// At sampled points, the potential must have each player's slopes, within the set's equalities.
void require_exact_potential(const Model& model, const Origins& origins, Terrain& terrain);

/// Fewer for a large game, so that the time stays small.
inline std::size_t sample_count(const Graph& graph) {
  return std::clamp<std::size_t>(4'000'000 / graph.size(), 8, 256);
}

/// For messages. It adds the player's own action if the joint one is too long to show it.
std::string describe_point(const Space& space, std::size_t player, std::span<const double> x);

}  // namespace nashlag::formula
