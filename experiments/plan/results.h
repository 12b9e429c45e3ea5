#pragma once

#include <optional>
#include <vector>

#include "core/engine/batch.h"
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

}  // namespace nashlag
