#include "experiments/summary/statistics.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace nashlag {
namespace {

std::span<double> without_nan(std::span<double> values) {
  const auto end = std::remove_if(values.begin(), values.end(), [](double x) { return std::isnan(x); });
  return values.first(end - values.begin());
}

double ranked(std::span<double> values, std::size_t rank) {
  std::nth_element(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(rank), values.end());
  return values[rank];
}

/// Nothing before `settled` is larger than what follows, so rising shares each search less.
double select_quantile(std::span<double> values, double share, std::size_t& settled) {
  const double position = share * static_cast<double>(values.size() - 1);
  const auto rank = static_cast<std::size_t>(position);
  const double below = ranked(values.subspan(settled), rank - settled);
  settled = rank;
  const double weight = position - static_cast<double>(rank);
  if (weight == 0) return below;
  const double above = *std::min_element(values.begin() + static_cast<std::ptrdiff_t>(rank) + 1, values.end());
  return above == below ? below : below + weight * (above - below);
}

/// The chance that the lower median of a resample is at most the value of that rank, counted from 1.
double chance_at_most(std::size_t rank, std::size_t count) {
  const auto n = static_cast<double>(count);
  const double p = static_cast<double>(rank) / n;
  double log_term = n * std::log(p);
  double chance = 0;
  for (std::size_t hits = count; 2 * hits >= count; --hits) {
    chance += std::exp(log_term);
    log_term += std::log(static_cast<double>(hits) / static_cast<double>(count - hits + 1) * (1 - p) / p);
  }
  return chance;
}

/// From 0. The upper end mirrors it.
std::size_t lower_interval_rank(std::size_t count) {
  thread_local std::map<std::size_t, std::size_t> known;
  const auto [at, added] = known.try_emplace(count, (count - 1) / 2);
  for (std::size_t low = 0; added && low < at->second;) {
    const std::size_t middle = (low + at->second) / 2;
    if (chance_at_most(middle + 1, count) >= 0.025) {
      at->second = middle;
    } else {
      low = middle + 1;
    }
  }
  return at->second;
}

}  // namespace

Spread spread_of(std::span<double> values) {
  values = without_nan(values);
  if (values.empty()) return {};
  Spread spread{.count = values.size()};
  spread.mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  std::size_t settled = 0;
  spread.q10 = select_quantile(values, 0.1, settled);
  spread.median = select_quantile(values, 0.5, settled);
  spread.q90 = select_quantile(values, 0.9, settled);
  return spread;
}

double quantile_of(std::vector<double> values, double share) {
  const std::span<double> present = without_nan(values);
  std::size_t settled = 0;
  return present.empty() ? kNone : select_quantile(present, share, settled);
}

Estimate median_of(std::vector<double> values) {
  const std::span<double> present = without_nan(values);
  if (present.empty()) return {};
  std::size_t settled = 0;
  const double median = select_quantile(present, 0.5, settled);
  if (present.size() == 1) return {.value = median};
  const std::size_t rank = lower_interval_rank(present.size());
  return {median, ranked(present, rank), ranked(present, present.size() - 1 - rank)};
}

std::vector<double> differences_of(std::span<const double> a, std::span<const double> b) {
  std::vector<double> differences(a.size());
  std::ranges::transform(a, b, differences.begin(), std::minus<>());
  return differences;
}

std::vector<double> ratios_of(std::span<const double> a, std::span<const double> b) {
  std::vector<double> ratios(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) ratios[i] = a[i] == b[i] ? 1 : a[i] / b[i];
  return ratios;
}

Estimate paired_ratio(std::span<const double> a, std::span<const double> b) {
  return median_of(ratios_of(a, b));
}

}  // namespace nashlag
