// What a user should be told about some games and cells, on the terminal and in the report.
#pragma once

#include <string>
#include <vector>

#include "experiments/summary/cell_summary.h"

namespace nashlag {

// Each gives a line per problem. Where there are many of one kind, a last line counts the rest.

/// Such as having several equilibria, or none.
std::vector<std::string> game_problems(const Plan& plan);
/// Those that are known before any run: the games', and invalid cells.
std::vector<std::string> plan_problems(const Plan& plan);
std::vector<std::string> failed_cells(const Results& results);
/// Cells in which play jumps about or hardly learns, with what to try.
std::vector<std::string> learning_problems(const Results& results, const Summary& summary);

}  // namespace nashlag
