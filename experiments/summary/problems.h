// What a user should be told about some cells, on the terminal and in the report.
#pragma once

#include <string>
#include <vector>

#include "experiments/store/results.h"

namespace nashlag {

std::vector<std::string> invalid_cells(const Plan& plan);
std::vector<std::string> failed_cells(const Results& results);
/// Where play still jumped about late in most runs, with what to lower.
std::vector<std::string> jumping_cells(const Results& results);

}  // namespace nashlag
