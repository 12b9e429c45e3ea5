#include "experiments/findings/claim.h"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace nashlag {

Verdict Rule::judge(const Estimate& estimate) const {
  if (std::isnan(estimate.low) || std::isnan(estimate.high)) return Verdict::kInconclusive;
  if (kind == kContains) {
    return estimate.low <= threshold && threshold <= estimate.high ? Verdict::kHolds : Verdict::kFails;
  }
  const auto obeys = [this](double x) {
    return kind == kAbove ? x > threshold : kind == kBelow ? x < threshold : x <= threshold;
  };
  if (obeys(estimate.low) != obeys(estimate.high)) return Verdict::kInconclusive;
  return obeys(estimate.low) ? Verdict::kHolds : Verdict::kFails;
}

std::string Rule::describe() const {
  return fmt::format("{} {}", std::array{"below", "at most", "above", "contains"}[kind], threshold);
}

Estimate Rule::worst_of(const std::vector<Estimate>& estimates) const {
  if (estimates.empty()) return {};
  const auto worse = [this](double a, double b) {
    return std::isnan(b) || (kind == kAbove ? b < a : b > a) ? b : a;
  };
  Estimate worst = estimates[0];
  for (const Estimate& other : estimates) {
    worst = {worse(worst.value, other.value), worse(worst.low, other.low), worse(worst.high, other.high)};
  }
  return worst;
}

}  // namespace nashlag
