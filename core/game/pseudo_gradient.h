// The pseudo-gradient F of any game, and the natural residual.
#pragma once

#include "nashlag/game.h"

namespace nashlag {

/// Writes F(x). If the game has no gradient, differences of its costs stand in.
void pseudo_gradients(const Game& game, ConstLaneSpan x, std::size_t lanes, LaneSpan out);

/// |x - projection(x - F(x))|, which is 0 exactly at equilibria.
Lanes natural_residuals(const Game& game, ConstLaneSpan x, std::size_t lanes,
                        std::span<const std::size_t> left_out = {});

/// For `Space::project`: every player moves in the first `lanes` lanes.
LaneVector all_moving(const Space& space, std::size_t lanes);

}  // namespace nashlag
