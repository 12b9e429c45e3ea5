#pragma once

#include <optional>
#include <vector>

#include "core/simulation/run_result.h"
#include "experiments/plan/plan.h"

namespace nashlag {

/// By run number. Empty where the cell is invalid or the run is not done.
using RunResults = std::vector<std::optional<RunResult>>;

struct Results {
  Plan plan;
  RunResults runs;

  std::span<const std::optional<RunResult>> runs_of(std::size_t cell) const {
    return std::span(runs).subspan(cell * plan.seeds.size(), plan.seeds.size());
  }
};

inline bool healthy(const std::optional<RunResult>& run) { return run && run->failed_at == 0; }

/// The runs of the plan's shard that are valid and not yet in `runs`, which may be empty.
std::vector<std::size_t> pending_runs(const Plan& plan, const RunResults& runs);

/// Failed or invalid.
std::size_t missing_runs(const Results& results, std::size_t cell);

}  // namespace nashlag
