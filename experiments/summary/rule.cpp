#include "experiments/summary/rule.h"

#include <cmath>

namespace nashlag {

bool obeys(double value, const Rule& rule) {
  if (value == rule.threshold) return rule.kind != Rule::kAbove && rule.kind != Rule::kBelow;
  return wants_more(rule) ? value > rule.threshold : value < rule.threshold;
}

Verdict verdict_on(const Estimate& estimate, const Rule& rule) {
  if (rule.kind == Rule::kContains) {
    if (std::isnan(estimate.low + estimate.high)) return Verdict::kInconclusive;
    return estimate.low <= rule.threshold && rule.threshold <= estimate.high ? Verdict::kHolds
                                                                             : Verdict::kFails;
  }
  const double worse_end = wants_more(rule) ? estimate.low : estimate.high;
  const double better_end = wants_more(rule) ? estimate.high : estimate.low;
  if (obeys(worse_end, rule)) return Verdict::kHolds;
  return std::isnan(better_end) || obeys(better_end, rule) ? Verdict::kInconclusive : Verdict::kFails;
}

bool is_worse(double a, double b, const Rule& rule) {
  return std::isnan(a) ? !std::isnan(b) : wants_more(rule) ? a < b : a > b;
}

Estimate worse_of(const Estimate& a, const Estimate& b, const Rule& rule) {
  const auto worse_known = [&](double x, double y) {
    return wants_more(rule) ? std::fmin(x, y) : std::fmax(x, y);
  };
  const auto worse = [&](double x, double y) { return is_worse(x, y, rule) ? x : y; };
  const double value = worse_known(a.value, b.value);
  if (wants_more(rule)) return {value, worse(a.low, b.low), worse_known(a.high, b.high)};
  return {value, worse_known(a.low, b.low), worse(a.high, b.high)};
}

}  // namespace nashlag
