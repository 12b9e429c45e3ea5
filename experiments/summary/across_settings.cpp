#include "experiments/summary/across_settings.h"

#include <algorithm>
#include <cmath>

#include "experiments/summary/pooling.h"

namespace nashlag {
namespace {

/// A table of all pairs is still readable.
constexpr std::size_t kMostMethods = 16;

/// Of the sorted values, counting the equal ones half.
double share_above(double value, const std::vector<double>& sorted) {
  const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value);
  return (static_cast<double>(sorted.end() - last) + 0.5 * static_cast<double>(last - first)) /
         static_cast<double>(sorted.size());
}

std::vector<double> rising(std::vector<double> values) {
  std::ranges::sort(values);
  return values;
}

double factor_over(double score, double best) {
  return score == best && std::isfinite(best) ? 1 : score / best;
}

}  // namespace

AcrossSettings::AcrossSettings(const Results& results, const Ranking& ranking)
    : seeds_(results.plan.seeds.size()), games_(results.plan.factors[kGame].size()) {
  const Plan& plan = results.plan;
  const auto entry_of = [&](std::size_t cell) { return plan.level(plan.cells[cell], kMethod).entry; };
  const auto counts = [&](const Placing& placing) {
    return placing.rank > 0 && placing.is_main && plan.cells[placing.cell].valid();
  };
  std::map<std::size_t, std::size_t> by_entry;
  for (const std::vector<Placing>& placings : ranking.settings) {
    for (const Placing& placing : placings) {
      if (counts(placing)) by_entry.emplace(entry_of(placing.cell), placing.cell);
    }
  }
  for (const auto& [entry, cell] : by_entry) methods_.push_back(cell);
  if (methods_.size() > kMostMethods) methods_.clear();
  if (methods_.empty()) return;
  for (const std::vector<Placing>& placings : ranking.settings) {
    Setting setting{.scores = {methods_.size(), Readings()}};
    for (const Placing& placing : placings) {
      if (!counts(placing)) continue;
      Readings& scores = setting.scores[std::distance(by_entry.begin(), by_entry.find(entry_of(placing.cell)))];
      scores = scores_of(ranking.measure, results, placing.cell);
      setting.best = std::min(setting.best, quantile_of(scores.values, 0.5));
    }
    // A game that lacks the measure says nothing.
    const auto is_measured = [](const Placing& placing) {
      return placing.is_main && !std::isnan(placing.score.value);
    };
    if (std::ranges::any_of(placings, is_measured)) settings_.push_back(std::move(setting));
  }
}

bool AcrossSettings::is_telling() const {
  return methods_.size() > 1 && settings_.size() >= (games_ > 1 ? 2 : kLeastSummedSettings);
}

Estimate AcrossSettings::chance_to_beat(std::size_t method, std::size_t other) const {
  return {chance_at(0, method, other).value, chance_at(1, method, other).low,
          chance_at(-1, method, other).high};
}

Estimate AcrossSettings::chance_at(int side, std::size_t method, std::size_t other) const {
  // A seed's part in the chance is how its two runs fare against all runs of the other method (Hajek's
  // projection).
  std::vector<double> parts(seeds_);
  double shared = 0;
  for (const Setting& setting : settings_) {
    const std::vector<double> ours = setting.scores[method].bounds(side, Tails().low);
    const std::vector<double> theirs = setting.scores[other].bounds(-side, Tails().low);
    if (ours.empty() || theirs.empty()) continue;
    ++shared;
    const std::array sorted = {rising(ours), rising(theirs)};
    for (std::size_t seed = 0; seed < seeds_; ++seed)
      parts[seed] += share_above(ours[seed], sorted[1]) + 1 - share_above(theirs[seed], sorted[0]);
  }
  if (shared == 0) return {};
  const double chance = mean_over_seeds(parts).value / (2 * shared);
  for (double& part : parts) part = part / shared - chance;
  return share_over_seeds(parts);
}

double AcrossSettings::largest_factor() const {
  double largest = 1;
  for (const Setting& setting : settings_) {
    if (setting.best < 0) return kNone;
    for (const Readings& scores : setting.scores) {
      for (const double score : scores.values) {
        if (const double factor = factor_over(score, setting.best); std::isfinite(factor))
          largest = std::max(largest, factor);
      }
    }
  }
  return largest;
}

Estimate AcrossSettings::share_within(std::size_t method, double factor) const {
  return {share_at(0, method, factor).value, share_at(1, method, factor).low,
          share_at(-1, method, factor).high};
}

Estimate AcrossSettings::share_at(int side, std::size_t method, double factor) const {
  std::vector<double> shares(seeds_);
  for (const Setting& setting : settings_) {
    const std::vector<double> scores = setting.scores[method].bounds(side, Tails().low);
    for (std::size_t seed = 0; seed < scores.size(); ++seed)
      shares[seed] += factor_over(scores[seed], setting.best) <= factor ? 1 : 0;
  }
  for (double& share : shares) share /= static_cast<double>(settings_.size());
  return share_over_seeds(shares);
}

}  // namespace nashlag
