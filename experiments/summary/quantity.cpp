#include "experiments/summary/quantity.h"

#include <algorithm>
#include <cmath>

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
  std::map<const CellList*, std::shared_ptr<const CellList>> best_partners;
  for (Case& one : cases) {
    if (!one.partners || one.partners->size() == 1) continue;
    std::shared_ptr<const CellList>& best = best_partners[one.partners.get()];
    if (!best) best = std::make_shared<CellList>(1, best_of(*one.partners, measure, results));
    one.choices *= one.partners->size();
    one.partners = best;
  }
  return cases;
}

Estimate pooled(Values top, const Values& bottom, const Quantity& quantity, const Tails& tails) {
  if (quantity.is_width()) return width_of(top, bottom, quantity.pooling == Quantity::kRelativeWidth, tails);
  if (quantity.pooling == Quantity::kMean && !bottom.empty() && !quantity.subtracts)
    return ratio_of_means(top, bottom, tails);
  if (!bottom.empty()) top = quantity.subtracts ? differences_of(top, bottom) : ratios_of(top, bottom);
  return quantity.pooling == Quantity::kMean  ? mean_over_seeds(top, tails)
         : quantity.pooling == Quantity::kMax ? largest_of(top, tails)
                                              : cautious_median(top, tails);
}

Estimate estimate_of(const Case& one, const Quantity& quantity, const Measure& measure, const Results& results,
                     const Tails& tails) {
  Values top = values_of(measure, results, one.cell);
  Values bottom = one.partners ? values_of(measure, results, one.partners->front()) : Values();
  if (quantity.inverted) std::swap(top, bottom);
  return pooled(std::move(top), bottom, quantity, tails.shared_by(static_cast<double>(one.choices)));
}

Trials trials_of(const Quantity& quantity, const Measure& measure, const Results& results) {
  Values values;
  for (const Case& one : cases_of(quantity, measure, results)) {
    for (const double value : values_of(measure, results, one.cell)) values.push_back(value);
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
