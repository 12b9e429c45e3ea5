#include "core/simulation/measure_record.h"

#include <algorithm>
#include <cmath>

#include "core/random/streams.h"

namespace nashlag {

MeasureRecord::MeasureRecord(const MeasureType& type, std::span<const std::uint32_t> recorded,
                             bool keeps_actions)
    : type_(&type) {
  if (type.is_mean()) {
    choose_samples(recorded.back());
    values_.emplace_back(kNone);
    return;
  }
  const std::span<const std::uint32_t> kept = recorded.last(type.length(recorded.size(), keeps_actions));
  iterations_.assign(kept.begin(), kept.end());
  values_.reserve(kept.size());
}

/// One from a random place in each stratum, so that they are in step with no period. Over a whole run, the
/// early strata are the narrow ones, since a measure changes most there.
void MeasureRecord::choose_samples(std::uint32_t last) {
  const bool is_tail = type_->extent == MeasureType::kTail;
  const std::uint32_t window = is_tail ? last / 10 + (last % 10 > 0 ? 1 : 0) : last;
  const auto count = static_cast<std::uint32_t>(std::min<std::size_t>(samples_for(*type_), window));
  Sequence random(1, Purpose::kResampling);
  std::uint32_t done = last - window;
  for (std::uint32_t s = 1; s <= count; ++s) {
    const double share = static_cast<double>(s) / count;
    const auto spare = static_cast<std::uint32_t>((window - count) * (is_tail ? share : share * share));
    const std::uint32_t end = last - window + s + spare;
    iterations_.push_back(done + 1 + static_cast<std::uint32_t>(random.below(end - done)));
    weights_.push_back(end - done);
    done = end;
  }
}

std::optional<Lanes> MeasureRecord::take(const Play& play) {
  std::optional<Lanes> value = type_->value(play);
  const Lanes number = value.value_or(kNone);
  if (!type_->is_mean()) {
    values_.push_back(number);
  } else {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (std::isnan(number[lane])) continue;
      sum_[lane] += weights_[taken_] * number[lane];
      weight_[lane] += weights_[taken_];
    }
    values_[0] = sum_ / weight_;
  }
  ++taken_;
  return value;
}

}  // namespace nashlag
