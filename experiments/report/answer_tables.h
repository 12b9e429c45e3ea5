// The answer in words and tables, for the report, the pages of results and the terminal alike.
#pragma once

#include "experiments/report/table.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// The points that tuning tries for each method, as in "35 grid points".
std::string budget_of(const Plan& plan);

/// The size of the study, and how it was tuned.
std::string protocol_of(const Answer& answer);

/// A sentence for each method that a reader must be warned of. Empty if there is none.
std::string caveats_of(const Plan& plan);

/// The tables that the study asks for.
std::vector<CaptionedTable> asked_tables(const Answer& answer);

}  // namespace nashlag
