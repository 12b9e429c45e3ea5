// What a user should be told about a study, on the terminal and in the report.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/summary/answer.h"

namespace nashlag {

// Each gives a line per problem. Where there are many of one kind, a last line counts the rest.
using Problems = std::vector<std::string>;

/// Puts that last line in place of those past the limit.
void cap_problems(Problems& problems, const char* the_rest);

/// Such as having several equilibria, or none.
Problems game_problems(const Plan& plan);
/// Those that are known before any run: the games', invalid cells and budgets.
Problems plan_problems(const Plan& plan, const Question& question);
/// Cells in which play jumps about or hardly learns, with what to try, and doubts about the tuning.
Problems answer_problems(const Answer& answer);
/// Both of those, and the cells with failed runs.
Problems all_problems(const Answer& answer);

/// Sentences on which of the study's measures rest on a search. Empty if none does.
std::string search_remark(const Plan& plan);

/// For a tuned study whose second stage is missing from that folder: the command that runs it.
std::string second_stage_hint(const Plan& plan, const std::filesystem::path& folder);

}  // namespace nashlag
