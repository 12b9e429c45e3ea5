#include "experiments/summary/problems.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/listener.h"
#include "experiments/plan/names.h"
#include "experiments/summary/advice.h"

namespace nashlag {
namespace {

void cap_problems(std::vector<std::string>& problems, const char* the_rest) {
  if (problems.size() <= kMaxWarnings) return;
  problems[kMaxWarnings] = fmt::format("{} more {}", problems.size() - kMaxWarnings, the_rest);
  problems.resize(kMaxWarnings + 1);
}

/// Adds what `problem_of` says of each cell, where it says anything.
void add_cell_problems(const Plan& plan, const std::function<std::string(std::size_t)>& problem_of,
                       const char* the_rest, std::vector<std::string>& problems) {
  const VaryingFields names(plan);
  std::size_t count = 0;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    const std::string problem = problem_of(c);
    if (!problem.empty() && ++count <= kMaxWarnings) problems.push_back(names.describe(c) + problem);
  }
  if (count > kMaxWarnings) problems.push_back(fmt::format("{} more {}", count - kMaxWarnings, the_rest));
}

std::string jumping(const Plan& plan, std::size_t cell, const CellSummary& summary) {
  const std::uint32_t iterations = plan.recorded.back();
  const double until = summary.statistics[kJumpingUntil];
  if (!(2 * until > iterations)) return {};
  return fmt::format(
      ": play jumps about the set until iteration {:.0f} of {}: the step is too large for the radius; lower "
      "step.scale or raise step.offset{}",
      until, iterations, radius_remark(plan, cell));
}

}  // namespace

std::vector<std::string> game_problems(const Plan& plan) {
  std::vector<std::string> problems;
  const VaryingFields names(plan);
  for (std::size_t g = 0; g < plan.games.size(); ++g) {
    for (const std::string& warning : plan.games[g].warnings)
      problems.push_back(fmt::format("the game {}: {}", names.title(kGame, plan.factors[kGame][g]), warning));
  }
  cap_problems(problems, "warnings on games are left out");
  return problems;
}

std::vector<std::string> plan_problems(const Plan& plan) {
  std::vector<std::string> problems = game_problems(plan);
  add_cell_problems(
      plan, [&](std::size_t c) { return plan.cells[c].valid() ? "" : " is invalid: " + plan.cells[c].note; },
      "cells are invalid; cells.csv gives the reasons", problems);
  return problems;
}

std::vector<std::string> failed_cells(const Results& results) {
  const auto failures = [&](std::size_t cell) -> std::string {
    const auto runs = results.runs_of(cell);
    const auto failed = [](const std::optional<RunResult>& run) { return run && !healthy(run); };
    const auto first = std::find_if(runs.begin(), runs.end(), failed);
    if (first == runs.end()) return {};
    return fmt::format(": {} of {} runs failed: {}", std::count_if(first, runs.end(), failed), runs.size(),
                       describe((*first)->failure));
  };
  std::vector<std::string> problems;
  add_cell_problems(results.plan, failures, "cells have failed runs; see runs.csv", problems);
  return problems;
}

std::vector<std::string> learning_problems(const Results& results, const Summary& summary) {
  std::vector<std::string> problems;
  add_cell_problems(
      results.plan, [&](std::size_t c) { return jumping(results.plan, c, summary.cells[c]); },
      "cells jump about; see jumping_until in cells.csv", problems);
  const auto stalled = [&](std::size_t c) -> std::string {
    if (!jumping(results.plan, c, summary.cells[c]).empty()) return {};
    const std::string stall = stall_with_advice(results, c, summary.cells[c]);
    return stall.empty() ? "" : ": " + stall;
  };
  add_cell_problems(results.plan, stalled, "cells hardly learn", problems);
  return problems;
}

}  // namespace nashlag
