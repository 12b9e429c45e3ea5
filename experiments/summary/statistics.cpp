#include "experiments/summary/statistics.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include "experiments/summary/distributions.h"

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
  return above == below || std::isinf(below) ? below : below + weight * (above - below);
}

/// The rank, from the outside and from 0, of the value at which the interval ends: the most that may lie beyond
/// the median with a chance of at most `tail`. There must be `seeds_for` that tail.
std::size_t end_rank(std::size_t count, double tail) {
  thread_local std::map<std::pair<std::size_t, double>, std::size_t> known;
  const auto [at, added] = known.try_emplace({count, tail});
  std::size_t& rank = at->second;
  for (std::size_t step = added ? std::bit_floor(count) : 0; step > 0; step /= 2)
    rank += rank + step < count && chance_of_at_most(rank + step, count) <= tail ? step : 0;
  return rank;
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

std::size_t seeds_for(double tail) {
  std::size_t seeds = 1;
  while (std::ldexp(1, -static_cast<int>(seeds)) > tail) ++seeds;
  return seeds;
}

Estimate median_of(std::vector<double> values, const Tails& tails) {
  const std::span<double> present = without_nan(values);
  if (present.empty()) return {};
  std::size_t settled = 0;
  Estimate median{select_quantile(present, 0.5, settled)};
  const std::size_t count = present.size();
  const auto end = [&](double tail, bool is_high) {
    if (count < seeds_for(tail)) return kNone;
    return ranked(present, is_high ? count - 1 - end_rank(count, tail) : end_rank(count, tail));
  };
  median.low = end(tails.low, false);
  median.high = end(tails.high, true);
  return median;
}

std::vector<double> differences_of(std::span<const double> a, std::span<const double> b) {
  std::vector<double> differences(a.size());
  std::ranges::transform(a, b, differences.begin(), [](double x, double y) { return x == y ? 0 : x - y; });
  return differences;
}

std::vector<double> ratios_of(std::span<const double> a, std::span<const double> b) {
  std::vector<double> ratios(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) ratios[i] = a[i] == b[i] ? 1 : a[i] / b[i];
  return ratios;
}

}  // namespace nashlag
