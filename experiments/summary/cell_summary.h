#pragma once

#include <algorithm>
#include <vector>

#include "experiments/summary/measures.h"

namespace nashlag {

struct TargetSummary {
  std::size_t reached = 0;
  std::size_t never = 0;
  Estimate iterations;  ///< Over all runs: infinite if half of them never get there.
};

/// At the last iteration. A statistic of the whole run has `median.value` alone, which is the worst seed's for
/// a bound.
struct MeasureSummary {
  Estimate median;
  Spread spread = {};
};

struct CellSummary {
  std::size_t ok = 0;
  std::size_t failed = 0;
  std::vector<MeasureSummary> measures;  ///< As in the plan.
  Estimate exponent;
  std::vector<TargetSummary> targets;
  Estimate score;  ///< Of the measure that ranks the cells.
  Standing standing;

  /// Of a built-in measure that every format has.
  const MeasureSummary& of(std::string_view name) const {
    return measures.at(std::ranges::find(builtin_measures(), name, &MeasureType::name) -
                       builtin_measures().begin());
  }
  /// The residual stands in where the game has no equilibrium to measure from.
  std::string_view ranked_by() const { return of(kDistance).spread.count > 0 ? kDistance : kNaturalResidual; }
};

std::vector<CellSummary> summarise_cells(const Results& results, std::size_t threads,
                                         const Measure& measure = {});

/// Two methods on the same game, delay, noise and seeds, each at the best point of its grid.
struct Comparison {
  std::size_t first;
  std::size_t second;
  std::size_t pairs = 0;
  std::size_t first_wins = 0;
  Estimate ratio = {};  ///< Of the first's distance to the second's.
};

std::vector<Standing> standings_of(const std::vector<CellSummary>& summaries);

CellList best_of_each(const Plan& plan, const std::vector<CellList>& grids,
                      const std::vector<Standing>& standings);
/// Of each method entry, the cell with the best standing: a list for each setting.
std::vector<CellList> best_cells(const Plan& plan, const std::vector<Standing>& standings);

struct Summary {
  std::vector<CellSummary> cells;
  std::vector<Comparison> comparisons;
  Measure measure;  ///< Behind each `score`.
};

Summary summarise(const Results& results, std::size_t threads, const Measure& measure = {});

}  // namespace nashlag
