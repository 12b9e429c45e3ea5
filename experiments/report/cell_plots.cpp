#include "experiments/report/cell_plots.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/input/named.h"
#include "experiments/plan/names.h"

namespace nashlag {
namespace {

/// A violation or a statistic of a run is often exactly 0, which a logarithmic scale would hide.
bool is_scaled_by_values(const MeasureType& measure) {
  return measure.is_own() || measure.extent == MeasureType::kLast ||
         measure.name.starts_with(kViolationMeasure);
}

}  // namespace

Curve metric_curve(const Results& results, std::size_t cell, std::string_view series, std::string title) {
  Curve curve{std::move(title), {}, missing_runs(results, cell)};
  const std::vector<Spread> spreads = curve_spreads(results, cell, series);
  for (std::size_t point = 0; point < spreads.size(); ++point) {
    const Spread& spread = spreads[point];
    if (spread.count == 0) continue;
    curve.points.push_back(
        {static_cast<double>(results.plan.recorded[point]), {spread.median, spread.q10, spread.q90}});
  }
  return curve;
}

Curve reach_curve(const Results& results, std::size_t cell, double target, std::string title) {
  std::vector<double> arrivals = iterations_to(target, results, cell);
  std::erase_if(arrivals, [](double k) { return std::isnan(k); });
  Curve curve{std::move(title), {}, results.plan.cells[cell].valid() ? 0 : missing_runs(results, cell)};
  if (arrivals.empty()) return curve;
  for (const double k : results.plan.recorded) {
    const auto reached =
        std::count_if(arrivals.begin(), arrivals.end(), [k](double arrival) { return arrival <= k; });
    curve.points.push_back({k, {.value = static_cast<double>(reached) / static_cast<double>(arrivals.size())}});
  }
  return curve;
}

MeasureType type_of(const Measure& measure, const Plan& plan) {
  MeasureType type = *find_named(plan.measures, measure.series);
  type.is_signed = type.is_signed || measure.kind == Measure::kExponent;
  return type;
}

std::string label_of(const Measure& measure, const Plan& plan) {
  const MeasureType type = type_of(measure, plan);
  return measure.kind == Measure::kFinal || type.is_mean() ? type.label : measure.name;
}

void choose_scale(BandsPlot& plot, const MeasureType& measure) {
  if (measure.is_signed) plot.y.log = false;
  if (measure.is_signed || !is_scaled_by_values(measure)) return;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const CurvePanel& panel : plot.panels) {
    for (const Curve& curve : panel.curves) {
      for (const CurvePoint& point : curve.points) {
        low = std::fmin(low, std::fmin(point.y.value, point.y.low));
        high = std::fmax(high, point.y.value);
      }
    }
  }
  plot.y.log = wants_log_axis(low, high);
}

void choose_scale(HeatPlot& plot, const MeasureType& measure) {
  if (measure.is_signed) plot.log = false;
  if (measure.is_signed || !is_scaled_by_values(measure)) return;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const HeatPanel& panel : plot.panels) {
    for (const Tile& tile : panel.tiles) {
      low = std::fmin(low, tile.value);
      high = std::fmax(high, tile.value);
    }
  }
  plot.log = wants_log_axis(low, high);
}

std::vector<std::string> grid_points_of(const Plan& plan, const CellList& cells) {
  constexpr std::size_t kMaxNamed = 100;
  const VaryingFields names(plan);
  std::map<std::size_t, std::set<std::size_t>> by_setting;
  for (const std::size_t c : cells) {
    const Cell& cell = plan.cells[c];
    if (cell.valid() && !names.of(kMethod, plan.level(cell, kMethod)).empty())
      by_setting[setting_of(plan, cell)].insert(c);
  }
  if (!by_setting.empty() && cells.size() > kMaxNamed)
    return {"Each method is at the values chosen for it in that setting. The tables name these."};
  std::vector<std::string> lines;
  for (const auto& [number, members] : by_setting) {
    const std::string setting = names.setting(plan.cells[*members.begin()]);
    lines.push_back((setting.empty() ? "Shown" : setting) + ":");
    for (const std::size_t c : members) {
      const std::string point = names.title(kMethod, plan.level(plan.cells[c], kMethod));
      if (lines.back().size() + point.size() + 2 > kFootnoteWidth) lines.emplace_back("   ");
      lines.back() += " " + point + (c == *members.rbegin() ? "" : ";");
    }
  }
  return lines;
}

Tile tile_of(const Results& results, std::size_t cell, std::size_t column, std::size_t row,
             const Measure& measure) {
  return {column, row, median_of(values_of(measure, results, cell)).value,
          results.plan.cells[cell].coverage == Coverage::kCovered, missing_runs(results, cell)};
}

}  // namespace nashlag
