// Notices a cell that hardly learns or ends far from any equilibrium, and works out what to try.
#pragma once

#include <string>

#include "experiments/summary/cell_summary.h"

namespace nashlag {

/// False if the method chooses its own steps, so that there is no schedule to advise on.
bool has_step(const Plan& plan, const Cell& cell);

/// Whether its median run ends clearly nearer to an equilibrium than it starts.
bool comes_nearer(const Results& results, std::size_t cell);

/// By the Nash gap of its median run.
bool ends_at_equilibrium(const Results& results, std::size_t cell);

/// Empty if the cell learns, or if its runs are too short to tell.
std::string stall_with_advice(const Results& results, std::size_t cell, const CellSummary& summary);

/// For a cell with a step whose play jumps about.
std::string advice_on_jumping(const Plan& plan, std::size_t cell);

}  // namespace nashlag
