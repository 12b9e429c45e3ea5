#include "experiments/plan/results.h"

namespace nashlag {

std::vector<std::size_t> pending_runs(const Plan& plan, const RunResults& runs) {
  std::vector<std::size_t> pending;
  for (std::size_t run = 0; run < plan.run_count(); ++run) {
    if (plan.owns(run) && plan.cell_of(run).valid() && !runs.has(run)) pending.push_back(run);
  }
  return pending;
}

std::size_t missing_runs(const Results& results, std::size_t cell) {
  return results.plan.cells[cell].valid() ? results.count(cell, RunResults::Note::kFailed)
                                          : results.plan.seeds.size();
}

}  // namespace nashlag
