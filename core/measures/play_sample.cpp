#include "core/measures/play_sample.h"

#include <algorithm>
#include <cmath>

#include "core/game/axis_costs.h"
#include "core/measures/measure.h"
#include "core/random/streams.h"

namespace nashlag {
namespace {

double last_iteration_of(unsigned level) {
  return std::ldexp(PlaySample::kCapacity, 2 * static_cast<int>(level));
}

double stratum_of(double k, unsigned level) {
  return level == 0 ? k : std::floor(std::ldexp(std::sqrt(k), 6 - static_cast<int>(level)));
}

/// The last iteration of the stratum that holds k.
double end_of_stratum(double k, unsigned level) {
  const double root = std::ldexp(stratum_of(k, level) + 1, static_cast<int>(level) - 6);
  return level == 0 ? k : std::ceil(root * root) - 1;
}

double chance_at(std::uint32_t k, std::size_t use) {
  Lanes draw;
  draw_uniforms({}, Purpose::kResampling, use, k, {&draw, 1});
  return draw[0];
}

/// Either one's iteration may stand for both, with a chance in proportion to its count.
void merge_into(PlaySample::Stratum& earlier, const PlaySample::Stratum& later, unsigned level) {
  earlier.count += later.count;
  if (chance_at(later.first, 1 + level) * earlier.count >= later.count) return;
  earlier.row = later.row;
  earlier.k = later.k;
}

}  // namespace

PlaySample::PlaySample(const Space& space, std::span<const std::uint32_t> recorded)
    : space_(space), recorded_(recorded) {
  choose_next();
}

std::vector<PlaySample::Stratum> PlaySample::strata(unsigned halvings) const {
  if (halvings == 0) return strata_;
  const unsigned level = level_ + halvings;
  std::vector<Stratum> merged;
  for (const Stratum& stratum : strata_) {
    if (!merged.empty() && stratum_of(merged.back().first, level) == stratum_of(stratum.first, level)) {
      merge_into(merged.back(), stratum, level);
    } else {
      merged.push_back(stratum);
    }
  }
  return merged;
}

void PlaySample::choose_next() {
  const std::uint32_t first = covered_ + 1;
  const auto recorded = std::ranges::lower_bound(recorded_, first);
  next_ = kNoIteration;
  if (recorded == recorded_.end()) return;
  const unsigned level = first > last_iteration_of(level_) ? level_ + 1 : level_;
  const double last =
      std::min({end_of_stratum(first, level), static_cast<double>(*recorded), last_iteration_of(level)});
  next_count_ = static_cast<std::uint32_t>(last) - covered_;
  next_ = first + (next_count_ > 1 ? static_cast<std::uint32_t>(chance_at(first, 0) * next_count_) : 0);
}

void PlaySample::add(const StageGame& stage, ConstLaneSpan played, std::size_t runs) {
  if (covered_ >= last_iteration_of(level_)) {
    strata_ = strata(1);
    ++level_;
    for (std::uint32_t s = 0; s < strata_.size(); ++s) rows_[s].swap(rows_[std::exchange(strata_[s].row, s)]);
    rows_.resize(strata_.size());
  }
  const Stratum added = {covered_ + 1, next_count_, static_cast<std::uint32_t>(rows_.size()), next_};
  const LaneVector costs = costs_or_nan(stage.charged(), played, runs);
  LaneVector& row = rows_.emplace_back();
  row.reserve(played.size() + costs.size() + stage.values().size());
  row.insert(row.end(), played.begin(), played.end());
  row.insert(row.end(), costs.begin(), costs.end());
  row.insert(row.end(), stage.values().begin(), stage.values().end());
  if (!strata_.empty() && stratum_of(strata_.back().first, level_) == stratum_of(added.first, level_)) {
    merge_into(strata_.back(), added, level_);
    rows_[added.row - 1].swap(rows_[std::exchange(strata_.back().row, added.row - 1)]);
    rows_.pop_back();
  } else {
    strata_.push_back(added);
  }
  covered_ += next_count_;
  choose_next();
}

void PlaySample::transfer(Archive& archive) {
  archive(strata_, level_, covered_, next_, next_count_);
  rows_.resize(strata_.size());
  for (LaneVector& row : rows_) archive(row);
}

}  // namespace nashlag
