#include "experiments/summary/pooling.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/random/streams.h"
#include "experiments/summary/distributions.h"

namespace nashlag {
namespace {

using Sample = std::span<const double>;

/// A small sample that misses a long tail hides its own skewness, so this much is always allowed for.
constexpr double kSkewness = 3;
/// Likewise, the logarithm of a width has a standard error of at least this over the root of the seeds. It is
/// 0.9 for normal values, and 1.4 for exponential ones.
constexpr double kLeastWidthError = 1.7;
constexpr std::size_t kResamples = 400;

double size_of(Sample values) { return static_cast<double>(values.size()); }
double average(Sample values) { return std::accumulate(values.begin(), values.end(), 0.0) / size_of(values); }
bool all_finite(Sample values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

/// Of the two means.
double covariance(Sample a, Sample b) {
  const double mean_a = average(a);
  const double mean_b = average(b);
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - mean_a) * (b[i] - mean_b);
  return sum / (size_of(a) * (size_of(a) - 1));
}

/// NaN with too few seeds.
double student_point_for(Sample values, double tail) {
  return values.size() < seeds_for(tail) ? kNone : student_point(size_of(values) - 1, tail);
}

/// How many standard errors a mean may be off: Student's point, plus the first term of its Edgeworth expansion.
double mean_margin(Sample values, double tail) {
  const double t = student_point_for(values, tail);
  return t + kSkewness * (2 * t * t + 1) / (6 * std::sqrt(size_of(values)));
}

/// The least r for which the mean of top - r bottom could be 0. The means must not be negative.
double least_ratio(Sample top, Sample bottom, double tail) {
  const double margin = mean_margin(top, tail);
  const auto term = [&](Sample x, Sample y) {
    return average(x) * average(y) - margin * margin * covariance(x, y);
  };
  const double a = term(bottom, bottom);
  const double b = term(top, bottom);
  const double c = term(top, top);
  if (std::isnan(c)) return kNone;
  return c <= 0 ? 0 : c / (b + std::sqrt(std::max(b * b - a * c, 0.0)));
}

double ratio_or_one(double top, double bottom) { return top == bottom ? 1 : top / bottom; }

double width_ratio(std::vector<double> top, std::vector<double> bottom, bool relative) {
  const auto width = [&](std::vector<double>& values) {
    const Spread spread = spread_of(values);
    return spread.q90 == spread.q10 ? 0 : (spread.q90 - spread.q10) / (relative ? std::abs(spread.median) : 1);
  };
  return bottom.empty() ? width(top) : ratio_or_one(width(top), width(bottom));
}

/// The standard error of the logarithm of a width or a ratio of two, from resampling the seeds.
double width_error(Sample top, Sample bottom, bool relative, double value) {
  Sequence random(0, Purpose::kResampling);
  std::vector<double> ratios(kResamples);
  std::vector<double> a(top.size());
  std::vector<double> b(bottom.size());
  for (double& resampled : ratios) {
    for (std::size_t i = 0; i < a.size(); ++i) {
      const std::size_t seed = random.below(a.size());
      a[i] = top[seed];
      if (!b.empty()) b[i] = bottom[seed];
    }
    resampled = ratio_or_one(width_ratio(a, b, relative), value);
  }
  const double furthest = std::max(quantile_of(ratios, 0.975), 1 / quantile_of(ratios, 0.025));
  return std::max(log(Lanes(furthest))[0] / 1.96, kLeastWidthError / std::sqrt(size_of(top)));
}

}  // namespace

Estimate mean_over_seeds(Sample values, const Tails& tails) {
  if (!all_finite(values)) {
    // Values that are all infinite, and alike, are bounded as their median is.
    const bool alike = std::ranges::count(values, values[0]) == std::ssize(values);
    return alike ? median_of({values.begin(), values.end()}, tails) : Estimate{average(values)};
  }
  const double mean = average(values);
  const double error = std::sqrt(covariance(values, values));
  return {mean, mean - mean_margin(values, tails.low) * error, mean + mean_margin(values, tails.high) * error};
}

Estimate ratio_of_means(Sample top, Sample bottom, const Tails& tails) {
  const double ratio = ratio_or_one(average(top), average(bottom));
  // The ends depend only on products, so two negative means give those of their opposites.
  if (!all_finite(top) || !all_finite(bottom) || ratio < 0) return {ratio};
  return {ratio, std::min(least_ratio(top, bottom, tails.low), ratio),
          std::max(1 / least_ratio(bottom, top, tails.high), ratio)};
}

Estimate share_over_seeds(Sample values) {
  const Estimate mean = mean_over_seeds(values);
  // Seeds that all agree show no spread, but so many of them may still have missed this share of others.
  const double unseen = 1 - exp(log(Lanes(Tails().low)) / size_of(values))[0];
  return {mean.value, std::clamp(std::min(mean.low, mean.value * (1 - unseen)), 0.0, 1.0),
          std::clamp(std::max(mean.high, mean.value + (1 - mean.value) * unseen), 0.0, 1.0)};
}

Estimate width_of(Sample top, Sample bottom, bool relative, const Tails& tails) {
  const double value = width_ratio({top.begin(), top.end()}, {bottom.begin(), bottom.end()}, relative);
  if (!all_finite(top) || !all_finite(bottom) || top.size() < seeds_for(std::max(tails.low, tails.high)))
    return {value};
  const double error = width_error(top, bottom, relative, value);
  const auto factor = [&](double tail) { return exp(Lanes(student_point_for(top, tail) * error))[0]; };
  return {value, value / factor(tails.low), value * factor(tails.high)};
}

}  // namespace nashlag
