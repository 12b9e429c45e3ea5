#include "experiments/plan/results.h"

#include <algorithm>

namespace nashlag {

std::vector<std::size_t> pending_runs(const Plan& plan, const RunResults& runs) {
  std::vector<std::size_t> pending;
  for (std::size_t run = 0; run < plan.run_count(); ++run) {
    if (plan.owns(run) && plan.cell_of(run).valid() && (runs.empty() || !runs[run])) pending.push_back(run);
  }
  return pending;
}

std::size_t missing_runs(const Results& results, std::size_t cell) {
  const auto runs = results.runs_of(cell);
  if (!results.plan.cells[cell].valid()) return runs.size();
  return std::count_if(runs.begin(), runs.end(), [](const auto& run) { return run && !healthy(run); });
}

}  // namespace nashlag
