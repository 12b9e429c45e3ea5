#include "experiments/summary/problems.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/summary/measures.h"

namespace nashlag {

std::vector<std::string> invalid_cells(const Plan& plan) {
  const VaryingFields names(plan);
  std::vector<std::string> problems;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    if (!plan.cells[c].valid()) problems.push_back(names.describe(c) + " is invalid: " + plan.cells[c].note);
  }
  return problems;
}

std::vector<std::string> failed_cells(const Results& results) {
  const VaryingFields names(results.plan);
  std::vector<std::string> problems;
  for (std::size_t c = 0; c < results.plan.cells.size(); ++c) {
    const auto runs = results.runs_of(c);
    const auto failed =
        std::count_if(runs.begin(), runs.end(), [](const auto& run) { return run && !healthy(run); });
    if (failed > 0)
      problems.push_back(fmt::format("{}: {} of {} runs failed", names.describe(c), failed, runs.size()));
  }
  return problems;
}

std::vector<std::string> jumping_cells(const Results& results) {
  const VaryingFields names(results.plan);
  const std::uint32_t iterations = results.plan.recorded.back();
  std::vector<std::string> problems;
  for (std::size_t c = 0; c < results.plan.cells.size(); ++c) {
    const double until = quantile_of(
        per_seed(results, c, [](const RunResult& run) { return run.statistics[kJumpingUntil]; }), 0.5);
    if (!(2 * until > iterations)) continue;
    problems.push_back(
        fmt::format("{}: play jumps about the set until iteration {:.0f} of {}: the step is too large for the "
                    "radius; lower step.scale or raise step.offset",
                    names.describe(c), until, iterations));
  }
  return problems;
}

}  // namespace nashlag
