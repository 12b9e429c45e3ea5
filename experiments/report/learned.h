// What the players learned, in the cells that the curves show.
#pragma once

#include "experiments/report/figure.h"
#include "experiments/report/table.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// For each game: the actions beside the equilibrium, each player's error, and the path of play in a plane.
std::vector<Figure> learned_figures(const Stage& stage);

/// A row for each player. It has none if no actions are kept.
CaptionedTable learned_table(const Stage& stage);

}  // namespace nashlag
