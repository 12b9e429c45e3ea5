#include "experiments/summary/quantity.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "experiments/plan/bystanders.h"
#include "experiments/summary/pooling.h"

namespace nashlag {
namespace {

using Values = std::vector<double>;

bool has_gaps(const Values& values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); });
}

Estimate cautious_median(const Values& values, const Tails& tails) {
  if (!has_gaps(values)) return median_of(values, tails);
  const auto end_with_gaps_at = [&](double filling, double Estimate::*end) {
    Values filled = values;
    std::ranges::replace_if(
        filled, [](double value) { return std::isnan(value); }, filling);
    const double found = median_of(std::move(filled), tails).*end;
    return found == filling ? kNone : found;
  };
  return {median_of(values).value, end_with_gaps_at(-HUGE_VAL, &Estimate::low),
          end_with_gaps_at(HUGE_VAL, &Estimate::high)};
}

/// One run can show that the largest value is at least so large. That it is no larger takes as many as a
/// median.
Estimate largest_of(const Values& values, const Tails& tails) {
  const double largest = quantile_of(values, 1);
  return {largest, largest, has_gaps(values) || values.size() < seeds_for(tails.high) ? kNone : largest};
}

Estimate pooled_values(Values top, const Values& bottom, const Quantity& quantity, const Tails& tails) {
  if (quantity.is_width()) return width_of(top, bottom, quantity.pooling == Quantity::kRelativeWidth, tails);
  if (quantity.pooling == Quantity::kMean && !bottom.empty() && !quantity.subtracts)
    return ratio_of_means(top, bottom, tails);
  if (!bottom.empty()) top = quantity.subtracts ? differences_of(top, bottom) : ratios_of(top, bottom);
  return quantity.pooling == Quantity::kMean  ? mean_over_seeds(top, tails)
         : quantity.pooling == Quantity::kMax ? largest_of(top, tails)
                                              : cautious_median(top, tails);
}

/// The share of the width of the values by which their own sampling errors may have changed it.
double width_doubt(const Readings& readings, double tail) {
  double margin = 0;
  for (std::size_t seed = 0; seed < readings.errors.size(); ++seed)
    margin = std::max(margin, readings.sampling_margin(seed, tail));
  const double width = margin > 0 ? quantile_of(readings.values, 0.9) - quantile_of(readings.values, 0.1) : 0;
  return width > 0 ? margin / width : 0;
}

}  // namespace

std::vector<Case> cases_of(const Quantity& quantity, const Measure& measure, const Results& results) {
  const Plan& plan = results.plan;
  const auto grid_of = [&](const Case& one) {
    return std::pair(setting_of(plan, plan.cells[one.cell]), plan.level(plan.cells[one.cell], kMethod).entry);
  };
  std::vector<Case> cases = quantity.cases;
  if (quantity.best_only) {
    std::map<std::pair<std::size_t, std::size_t>, CellList> grids;
    for (const Case& one : cases) grids[grid_of(one)].push_back(one.cell);
    for (auto& [grid, cells] : grids) cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    for (Case& one : cases) one.choices = grids[grid_of(one)].size();
    for (auto& [grid, cells] : grids) cells = {best_of(cells, measure, results)};
    std::erase_if(cases, [&](const Case& one) { return grids[grid_of(one)][0] != one.cell; });
  }
  // By the partners and the case's method: the best of those that are measured alike, and the others.
  std::map<std::pair<const CellList*, std::size_t>, std::array<std::shared_ptr<const CellList>, 2>> picked;
  for (Case& one : cases) {
    if (!one.partners || one.partners->size() == 1) continue;
    auto& [best, others] = picked[{one.partners.get(), grid_of(one).second}];
    if (!best) {
      CellList alike = *one.partners;
      std::erase_if(alike, [&](std::size_t c) { return !are_measured_alike(plan, one.cell, c, measure); });
      best = std::make_shared<CellList>(1, best_of(alike.empty() ? *one.partners : alike, measure, results));
      std::erase(alike, best->front());
      others = std::make_shared<CellList>(std::move(alike));
    }
    one.choices *= one.partners->size();
    one.partners = best;
    one.rivals = others;
  }
  return cases;
}

Estimate pooled(const Readings& top, const Readings& bottom, const Quantity& quantity, const Tails& tails) {
  Estimate estimate =
      within_bounds([&](const Values& a, const Values& b) { return pooled_values(a, b, quantity, tails); }, top,
                    bottom, tails);
  if (!quantity.is_width()) return estimate;
  const auto least_share = [](const Readings& shrunk, const Readings& grown, double tail) {
    return std::max(1 - width_doubt(shrunk, tail), 0.0) / (1 + width_doubt(grown, tail));
  };
  estimate.low *= least_share(top, bottom, tails.low);
  estimate.high /= least_share(bottom, top, tails.high);
  return estimate;
}

bool is_comparable(const Case& one, const Measure& measure, const Plan& plan) {
  return !one.partners || are_measured_alike(plan, one.cell, one.partners->front(), measure);
}

Estimate estimate_of(const Case& one, const Quantity& quantity, const Measure& measure, const Results& results,
                     const Tails& tails, double larger_budget) {
  if (!is_comparable(one, measure, results.plan)) return {};
  const Readings own = tuned_readings_of(measure, results, one.cell, larger_budget);
  const Tails shared = tails.shared_by(static_cast<double>(one.choices));
  if (!one.partners) return pooled(own, {}, quantity, shared);
  const auto against = [&](std::size_t partner) {
    const Readings other = tuned_readings_of(measure, results, partner, larger_budget);
    return quantity.inverted ? pooled(other, own, quantity, shared) : pooled(own, other, quantity, shared);
  };
  Estimate estimate = against(one.partners->front());
  if (!one.rivals || results.margins.empty()) return estimate;
  // A rival that has lost may only have had the worse search.
  for (const std::size_t rival : *one.rivals) {
    const Estimate other = against(rival);
    if (quantity.inverted && other.low < estimate.low) estimate.low = other.low;
    if (!quantity.inverted && other.high > estimate.high) estimate.high = other.high;
  }
  return estimate;
}

Trials trials_of(const Quantity& quantity, const Measure& measure, const Results& results, int side) {
  Values values;
  for (const Case& one : cases_of(quantity, measure, results)) {
    const Readings readings = tuned_readings_of(measure, results, one.cell);
    for (const double value : readings.bounds(side, Tails().low)) values.push_back(value);
  }
  double sum = 0;
  double squares = 0;
  for (const double value : values) {
    sum += value;
    squares += value * value;
  }
  const auto n = static_cast<double>(values.size());
  return {sum / n, std::sqrt(std::max(squares - sum * sum / n, 0.0) / (n - 1)), n};
}

}  // namespace nashlag
