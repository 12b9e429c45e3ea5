// What makes a tuned comparison less than fair.
#pragma once

#include "experiments/summary/problems.h"

namespace nashlag {

/// Settings in which the methods have unequal numbers of grid points, or are searched on unequal axes.
Problems budget_problems(const Plan& plan, const Question& question);

/// Choices past which better values may lie.
Problems edge_problems(const Plan& fresh);

/// The chosen cells that do far worse on the fresh seeds than on those that chose them.
CellList lucky_choices(const Answer& answer);
Problems luck_problems(const Answer& answer);

}  // namespace nashlag
