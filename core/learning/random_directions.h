#pragma once

#include "core/random/streams.h"
#include "nashlag/space.h"

namespace nashlag {

/// The paper's directions for some players of a game, within the equalities of their sets.
struct RandomDirections {
  Seeds seeds;
  const Space& space;
  std::span<const std::size_t> numbers;  ///< Of its players, in the game.
  bool wanted = true;                    ///< A method that sees gradients is not perturbed.
  const Lanes* needed_soon = nullptr;

  void draw(ConstLaneSpan iterations, LaneSpan directions) const {
    if (!wanted) return;
    draw_directions(seeds, numbers, space.free_places(), iterations, directions, needed_soon);
    if (!space.players_with_equalities().empty()) space.lift(directions);
  }
};

}  // namespace nashlag
