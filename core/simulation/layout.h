// How a batch is spread over lanes and threads. No bit of a result depends on it.
#pragma once

#include "core/simulation/batch.h"

namespace nashlag {

/// Whether its lanes hold the players of its one run, as `PlayerGroups`.
bool plays_in_groups(const Batch& batch);

/// The batch in which each player of `game` is a group of `single`'s players.
Batch grouped_batch(const Batch& single, const GroupedGame& game);

/// Whether its runs take less time one after another, with players in the lanes.
bool is_quicker_apart(const Batch& batch);

/// How many threads, up to `offered`, have enough work in each iteration to be worth their waiting.
std::size_t useful_threads(const Batch& batch, std::size_t offered);

}  // namespace nashlag
