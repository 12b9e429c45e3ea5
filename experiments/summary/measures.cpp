#include "experiments/summary/measures.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "experiments/plan/bystanders.h"

namespace nashlag {
namespace {

/// What the columns of cells may take in memory, on each thread and on all.
constexpr std::size_t kNumbersPerThread = 2'000'000;
constexpr std::size_t kNumbersInAll = 16'000'000;

/// Never so few that the passes over a large cell grow with its seeds.
std::size_t columns_at_once(const Plan& plan) {
  return std::max<std::size_t>(8, kNumbersPerThread / plan.seeds.size());
}

double queries_of(const Plan& plan, std::size_t cell) {
  return plan.number(plan.cells[cell], "queries_per_iteration");
}

/// The first recorded iteration by which the cell has made as many queries as the run has iterations.
std::size_t equal_queries_point(const Plan& plan, std::size_t cell) {
  return std::lower_bound(plan.recorded.begin(), plan.recorded.end(),
                          plan.recorded.back() / queries_of(plan, cell)) -
         plan.recorded.begin();
}

/// |x - x*| / (1 + |x*|), where x* is the game's only equilibrium, if runs are measured against that.
std::vector<double> soft_distances(const Results& results, std::size_t cell) {
  const Cell& setting = results.plan.cells[cell];
  const auto& equilibria = results.plan.games.at(setting.levels[kGame]).equilibria;
  const double norm =
      equilibria.size() != 1 || results.plan.drifts(setting) || !bystanders_of(results.plan, cell, {}).empty()
          ? kNone
          : std::sqrt(
                std::inner_product(equilibria[0].begin(), equilibria[0].end(), equilibria[0].begin(), 0.0));
  return per_seed(results, cell, [norm](const RunResult& run) {
    return run.last(kDistance) * (norm == 0 ? 1 : norm) / (1 + norm);
  });
}

}  // namespace

std::size_t first_fitted_point(std::span<const std::uint32_t> recorded) {
  return std::lower_bound(recorded.begin(), recorded.end(), recorded.back() / 10) - recorded.begin();
}

double fitted_exponent(std::span<const double> curve, std::span<const std::uint32_t> recorded) {
  if (curve.size() < recorded.size()) return kNone;
  double count = 0;
  double sum_x = 0;
  double sum_y = 0;
  double sum_xx = 0;
  double sum_xy = 0;
  for (std::size_t point = first_fitted_point(recorded); point < recorded.size(); ++point) {
    if (!(curve[point] > 0)) continue;
    // The library's own logarithm has the same bits on every machine.
    Lanes both = curve[point];
    both[0] = static_cast<double>(recorded[point]) / recorded.back();
    const Lanes logs = log(both);
    count += 1;
    sum_x += logs[0];
    sum_y += logs[1];
    sum_xx += logs[0] * logs[0];
    sum_xy += logs[0] * logs[1];
  }
  return count < 3 ? kNone : (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
}

double iterations_to(double target, const RunResult& run, std::span<const std::uint32_t> recorded) {
  const std::span<const double> curve = run.curve(kDistance);
  if (!curve.empty() && std::isnan(curve.back())) return kNone;
  const auto at =
      std::find_if(curve.begin(), curve.end(), [target](double distance) { return distance <= target; });
  return at == curve.end() ? std::numeric_limits<double>::infinity() : recorded[at - curve.begin()];
}

std::vector<double> per_seed(const Results& results, std::size_t cell,
                             const std::function<double(const RunResult&)>& measure) {
  std::vector<double> values;
  values.reserve(results.plan.seeds.size());
  results.visit(cell, [&](const RunResult* run) { values.push_back(healthy(run) ? measure(*run) : kNone); });
  return values;
}

std::vector<double> final_values(const Results& results, std::size_t cell, std::string_view series) {
  return per_seed(results, cell, [series](const RunResult& run) { return run.last(series); });
}

std::vector<double> exponents(const Results& results, std::size_t cell, std::string_view series) {
  return per_seed(results, cell, [&](const RunResult& run) {
    return fitted_exponent(run.curve(series), results.plan.recorded);
  });
}

std::vector<double> iterations_to(double target, const Results& results, std::size_t cell) {
  std::vector<double> values;
  results.visit(cell, [&](const RunResult* run) {
    values.push_back(run != nullptr ? iterations_to(target, *run, results.plan.recorded) : kNone);
  });
  return values;
}

std::vector<double> values_of(const Measure& measure, const Results& results, std::size_t cell) {
  const std::string& series = measure.series;
  const auto at = [&](const RunResult& run, std::size_t point) {
    return run.curve(series).size() < results.plan.recorded.size() ? kNone : run.curve(series)[point];
  };
  switch (measure.kind) {
    case Measure::kFinal:
    case Measure::kOfRun:
      return final_values(results, cell, series);
    case Measure::kExponent:
      return exponents(results, cell, series);
    case Measure::kOverFirst:
      return per_seed(results, cell, [&](const RunResult& run) { return run.last(series) / at(run, 0); });
    case Measure::kAtEqualQueries:
      return per_seed(results, cell,
                      [&, point = equal_queries_point(results.plan, cell)](const RunResult& run) {
                        return at(run, point);
                      });
    case Measure::kSoftDistance:
      return soft_distances(results, cell);
    default:
      std::vector<double> counts = iterations_to(measure.target, results, cell);
      for (double& count : counts)
        count *= measure.kind == Measure::kQueriesTo ? queries_of(results.plan, cell) : 1;
      return counts;
  }
}

Standing standing_of(const Measure& measure, const Results& results, std::size_t cell) {
  const auto median = [](std::vector<double> values) {
    return std::fmin(quantile_of(std::move(values), 0.5), HUGE_VAL);
  };
  const double distance = median(final_values(results, cell));
  return {results.plan.seeds.size() - results.count(cell, RunResults::Note::kHealthy),
          median(values_of(measure, results, cell)),
          std::isinf(distance) ? median(final_values(results, cell, kNaturalResidual)) : distance};
}

std::size_t best_of(const CellList& cells, const Measure& measure, const Results& results) {
  std::vector<Standing> standings;
  standings.reserve(cells.size());
  for (const std::size_t cell : cells) standings.push_back(standing_of(measure, results, cell));
  return cells[std::min_element(standings.begin(), standings.end()) - standings.begin()];
}

void for_each_column(const Results& results, std::size_t cell, std::size_t count, const ColumnFiller& fill,
                     const std::function<void(std::size_t, std::span<double>)>& use) {
  const std::size_t seeds = results.plan.seeds.size();
  std::vector<double> row(std::min(count, columns_at_once(results.plan)));
  std::vector<double> columns(row.size() * seeds);
  for (std::size_t first = 0; first < count; first += row.size()) {
    row.resize(std::min(row.size(), count - first));
    std::size_t rows = 0;
    results.visit(cell, [&](const RunResult* run) {
      if (!healthy(run) || !fill(*run, first, row)) return;
      for (std::size_t c = 0; c < row.size(); ++c) columns[c * seeds + rows] = row[c];
      ++rows;
    });
    for (std::size_t c = 0; c < row.size(); ++c) use(first + c, {&columns[c * seeds], rows});
  }
}

std::size_t threads_for_cells(const Plan& plan, std::size_t threads) {
  const std::size_t columns =
      std::min(columns_at_once(plan), std::max(plan.recorded.size(), plan.measures.size()));
  return std::clamp<std::size_t>(kNumbersInAll / (columns * plan.seeds.size()), 1, threads);
}

std::vector<Spread> curve_spreads(const Results& results, std::size_t cell, std::string_view series) {
  std::vector<Spread> spreads(results.plan.recorded.size());
  const auto fill = [&](const RunResult& run, std::size_t first, std::span<double> row) {
    const std::span<const double> curve = run.curve(series);
    if (curve.size() < spreads.size()) return false;
    std::ranges::copy(curve.subspan(first, row.size()), row.begin());
    return true;
  };
  for_each_column(results, cell, spreads.size(), fill,
                  [&](std::size_t point, std::span<double> values) { spreads[point] = spread_of(values); });
  return spreads;
}

}  // namespace nashlag
