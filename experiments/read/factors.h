#pragma once

#include "experiments/read/entries.h"

namespace nashlag {

/// Reads the games, methods, delays, observations and seeds of a study, and makes its cells.
/// Everything is counted before any game is made, so that a study past a limit is refused at once.
void add_factors(const Input& input, const Sources& sources, Study& study);

}  // namespace nashlag
