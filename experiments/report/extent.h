#pragma once

#include <algorithm>
#include <cmath>

#include "experiments/plan/figure_style.h"
#include "experiments/summary/statistics.h"

namespace nashlag {

/// The nearest value at which an axis can end. Beyond these, gnuplot's own sums overflow or vanish.
inline double drawable(double value, bool log) {
  constexpr double kLeast = 1e-290;
  constexpr double kMost = 1e290;
  return !log && std::abs(value) < kLeast ? 0 : std::clamp(value, log ? kLeast : -kMost, kMost);
}

/// The values that an axis can show, and a range around them.
class AxisExtent {
 public:
  explicit AxisExtent(bool log, const AxisStyle& style = {}) : log_(style.log.value_or(log)), style_(style) {}

  bool is_log() const { return log_; }
  std::size_t hidden() const { return hidden_; }
  bool is_cut_off(double value) const { return value < style_.low || value > style_.high; }

  /// The value, or NaN if it cannot be shown. It widens the range if it `counts`.
  double admit(double value, bool counts = true) {
    hidden_ += log_ && value <= 0 ? 1 : 0;
    if (!std::isfinite(value) || (log_ && value <= 0)) return kNone;
    if (counts) {
      low_ = std::min(low_, drawable(value, log_));
      high_ = std::max(high_, drawable(value, log_));
    }
    return value;
  }

  /// With that share of its length added at each end that the study leaves open.
  std::pair<double, double> range(double margin) const {
    const auto scaled = [&](double value) { return log_ ? std::log10(value) : value; };
    double low = !std::isnan(style_.low) ? scaled(style_.low) : low_ <= high_ ? scaled(low_) : 0;
    double high = !std::isnan(style_.high) ? scaled(style_.high) : low_ <= high_ ? scaled(high_) : 0;
    if (low > high) std::isnan(style_.low) ? low = high : high = low;
    // A logarithmic axis spans a decade at least, so that it has a labelled tick.
    // On a linear one, values that differ only by rounding count as one.
    const double least = log_ ? 1 : high - low > 1e-9 * std::abs(high) ? 0 : 1 + std::abs(high);
    const double pad = std::max(margin * (high - low), (least - (high - low)) / 2);
    const auto end = [&](double given, double value) {
      return !std::isnan(given) ? given : log_ ? std::pow(10, std::clamp(value, -300.0, 300.0)) : value;
    };
    return {end(style_.low, low - pad), end(style_.high, high + pad)};
  }

 private:
  bool log_;
  AxisStyle style_;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
  std::size_t hidden_ = 0;
};

}  // namespace nashlag
