#pragma once

#include <map>
#include <vector>

#include "experiments/plan/plan.h"
#include "experiments/plan/run_results.h"

namespace nashlag {

/// How far a measure at the point that a search chose may be from that at the method's best point.
struct SearchMargin {
  double factor = 1;
  double shift = 0;         ///< In place of the factor, for a measure that is not positive.
  bool only_lower = false;  ///< Of the measure that was tuned for, which the best point can only improve.

  bool is_none() const { return factor == 1 && shift == 0; }
};

struct Results {
  Plan plan;
  RunResults runs;
  /// On the fresh seeds of a search: by the name of each measure that is judged, then by cell.
  std::map<std::string, std::vector<SearchMargin>> margins = {};

  /// None, unless a search has chosen the cell.
  SearchMargin margin_of(const std::string& measure, std::size_t cell) const {
    const auto at = margins.find(measure);
    return at == margins.end() ? SearchMargin() : at->second[cell];
  }
  std::span<const RunResults::Note> notes_of(std::size_t cell) const {
    return runs.notes().subspan(cell * plan.seeds.size(), plan.seeds.size());
  }
  std::size_t count(std::size_t cell, RunResults::Note::Status status) const {
    return std::ranges::count(notes_of(cell), status, &RunResults::Note::status);
  }
  /// Seed by seed, with null for a missing run.
  void visit(std::size_t cell, const std::function<void(const RunResult*)>& visitor) const {
    runs.visit(cell * plan.seeds.size(), plan.seeds.size(), visitor);
  }
};

inline bool healthy(const RunResult* run) { return run != nullptr && run->failed_at == 0; }

/// The runs of the plan's shard that are valid and not yet in `runs`, which may be empty.
std::vector<std::size_t> pending_runs(const Plan& plan, const RunResults& runs);

/// Failed or invalid.
std::size_t missing_runs(const Results& results, std::size_t cell);

}  // namespace nashlag
