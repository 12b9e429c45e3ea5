#include "experiments/summary/quantity.h"

#include <algorithm>
#include <cmath>

#include "core/random/streams.h"

namespace nashlag {
namespace {

using Values = std::vector<double>;

constexpr std::size_t kResamples = 2000;
/// Fewer seeds say nothing about a band.
constexpr std::size_t kLeastForWidth = 4;

bool has_gaps(const Values& values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); });
}

Estimate cautious_median(const Values& values) {
  const auto with_gaps_at = [&](double filling) {
    Values filled = values;
    std::replace_if(
        filled.begin(), filled.end(), [](double value) { return std::isnan(value); }, filling);
    return median_of(std::move(filled));
  };
  if (!has_gaps(values)) return median_of(values);
  const auto known = [](double end) { return std::isfinite(end) ? end : kNone; };
  return {median_of(values).value, known(with_gaps_at(-HUGE_VAL).low), known(with_gaps_at(HUGE_VAL).high)};
}

/// The width of the 10-90% band of `top`, over that of `bottom` if there is one. The interval is a percentile
/// bootstrap over the seeds.
Estimate width_of(const Values& top, const Values& bottom, bool relative) {
  const auto width = [&](Values values) {
    const Spread spread = spread_of(values);
    return (spread.q90 - spread.q10) / (relative ? spread.median : 1);
  };
  const auto ratio = [&](const Values& a, const Values& b) { return width(a) / (b.empty() ? 1 : width(b)); };
  if (has_gaps(top) || has_gaps(bottom) || top.size() < kLeastForWidth) return {.value = ratio(top, bottom)};
  Sequence random(0, Purpose::kResampling);
  Values ratios(kResamples);
  Values a(top.size());
  Values b(bottom.size());
  for (double& resampled : ratios) {
    for (std::size_t i = 0; i < a.size(); ++i) {
      const std::size_t seed = random.below(a.size());
      a[i] = top[seed];
      if (!b.empty()) b[i] = bottom[seed];
    }
    resampled = ratio(a, b);
  }
  return {ratio(top, bottom), quantile_of(ratios, 0.025), quantile_of(ratios, 0.975)};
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
    for (auto& [grid, cells] : grids) cells = {best_of(cells, measure, results)};
    std::erase_if(cases, [&](const Case& one) { return grids[grid_of(one)][0] != one.cell; });
  }
  std::map<const CellList*, std::shared_ptr<const CellList>> best_partners;
  for (Case& one : cases) {
    if (!one.partners || one.partners->size() == 1) continue;
    std::shared_ptr<const CellList>& best = best_partners[one.partners.get()];
    if (!best) best = std::make_shared<CellList>(1, best_of(*one.partners, measure, results));
    one.partners = best;
  }
  return cases;
}

Estimate estimate_of(const Case& one, const Quantity& quantity, const Measure& measure,
                     const Results& results) {
  Values top = values_of(measure, results, one.cell);
  Values bottom = one.partners ? values_of(measure, results, one.partners->front()) : Values();
  if (quantity.inverted) std::swap(top, bottom);
  if (quantity.pooling == Quantity::kWidth || quantity.pooling == Quantity::kRelativeWidth)
    return width_of(top, bottom, quantity.pooling == Quantity::kRelativeWidth);
  if (!bottom.empty()) top = quantity.subtracts ? differences_of(top, bottom) : ratios_of(top, bottom);
  if (quantity.pooling == Quantity::kMedian) return cautious_median(top);
  const double largest = quantile_of(top, 1);
  return {largest, largest, has_gaps(top) ? kNone : largest};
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
