#include "experiments/summary/readings.h"

#include <algorithm>
#include <cmath>

#include "core/input/named.h"
#include "experiments/summary/distributions.h"

namespace nashlag {
namespace {

using Values = std::vector<double>;

/// A few strata often hold most of a sample's error, which is then known as poorly as from this many.
constexpr double kErrorDegrees = 4;
/// Before its last point, the regret's curve rests on a quarter of the sample.
constexpr double kCurveErrorFactor = 2;

Values errors_of(const Measure& measure, const Results& results, std::size_t cell) {
  const std::vector<MeasureType>& types = results.plan.measures;
  const auto error = std::ranges::find(types, measure.series, &MeasureType::error_of);
  if (error == types.end() || error->is_own() != find_named(types, measure.series)->is_own()) return {};
  return per_seed(results, cell, [&](const RunResult& run) {
    const double last = run.last(error->name);
    if (measure.kind == Measure::kFinal || measure.kind == Measure::kOfRun) return last;
    return kCurveErrorFactor * last /
           (measure.kind == Measure::kExponent ? std::abs(run.last(measure.series)) : 1);
  });
}

}  // namespace

bool Readings::is_exact() const {
  return margin.is_none() && std::ranges::none_of(errors, [](double error) { return error > 0; });
}

double Readings::sampling_margin(std::size_t seed, double tail) const {
  thread_local std::pair<double, double> known;
  if (errors.empty() || !(errors[seed] > 0)) return 0;
  if (known.first != tail) known = {tail, student_point(kErrorDegrees, tail)};
  return known.second * errors[seed];
}

Values Readings::bounds(int side, double tail) const {
  if (side == 0) return values;
  const bool is_positive = std::ranges::none_of(values, [](double value) { return value < 0; });
  Values ends = values;
  for (std::size_t seed = 0; seed < ends.size(); ++seed) {
    double& end = ends[seed];
    end += side * sampling_margin(seed, tail);
    if (is_positive && !is_signed && end < 0) end = 0;
    if ((side > 0 && margin.only_lower) || std::isnan(end)) continue;
    if (std::isinf(margin.factor) || std::isinf(margin.shift)) {
      end = side < 0 && is_positive && margin.shift == 0 ? 0 : side * HUGE_VAL;
    } else {
      end = (side * end > 0 ? end * margin.factor : end / margin.factor) + side * margin.shift;
    }
  }
  return ends;
}

Readings readings_of(const Measure& measure, const Results& results, std::size_t cell) {
  return {values_of(measure, results, cell), errors_of(measure, results, cell), {}, measure.can_be_negative()};
}

Readings tuned_readings_of(const Measure& measure, const Results& results, std::size_t cell,
                           double larger_budget) {
  Readings readings = readings_of(measure, results, cell);
  SearchMargin& margin = readings.margin = results.margin_of(measure.name, cell);
  if (larger_budget > 1 && margin.factor > 1 && std::isfinite(margin.factor))
    margin.factor = power_of_ten(decimal_log(margin.factor) / larger_budget);
  margin.shift /= larger_budget;
  return readings;
}

Readings scores_of(const Measure& measure, const Results& results, std::size_t cell) {
  Readings scores = tuned_readings_of(measure, results, cell);
  for (double& score : scores.values) score = std::fmin(score, HUGE_VAL);
  return scores;
}

Estimate within_bounds(const Statistic& statistic, const Readings& top, const Readings& bottom,
                       const Tails& tails) {
  Estimate estimate = statistic(top.values, bottom.values);
  if (top.is_exact() && bottom.is_exact()) return estimate;
  for (const int top_side : {-1, 1}) {
    for (const int bottom_side : {-1, 1}) {
      if (bottom_side > 0 && bottom.is_exact()) continue;
      const auto at = [&](double tail) {
        return statistic(top.bounds(top_side, tail), bottom.bounds(bottom_side, tail));
      };
      const Estimate for_low = at(tails.low);
      const double high = (tails.high == tails.low ? for_low : at(tails.high)).high;
      // An end that is unknown stays so. One that is unknown only at the bounds has no limit.
      if (!std::isnan(estimate.low)) estimate.low = std::min(estimate.low, std::fmax(for_low.low, -HUGE_VAL));
      if (!std::isnan(estimate.high)) estimate.high = std::max(estimate.high, std::fmin(high, HUGE_VAL));
    }
  }
  return estimate;
}

Estimate median_of(const Readings& readings) {
  return within_bounds([](const Values& values, const Values&) { return median_of(values); }, readings, {}, {});
}

Estimate paired_ratio(const Readings& a, const Readings& b) {
  return within_bounds([](const Values& x, const Values& y) { return median_of(ratios_of(x, y)); }, a, b, {});
}

Estimate paired_difference(const Readings& a, const Readings& b, const Tails& tails) {
  return within_bounds([&](const Values& x, const Values& y) { return median_of(differences_of(x, y), tails); },
                       a, b, tails);
}

}  // namespace nashlag
