#include "core/measures/play_sample.h"

#include <algorithm>

#include "core/game/axis_costs.h"

namespace nashlag {
namespace {

/// Of each group of neighbours, one stands for all, with a chance in proportion to its weight.
std::vector<SampledIteration> thinned(std::span<const SampledIteration> sample, std::size_t most) {
  const std::size_t group = (sample.size() + most - 1) / most;
  Sequence random(2, Purpose::kResampling);
  std::vector<SampledIteration> kept;
  for (std::size_t s = 0; s < sample.size(); ++s) {
    SampledIteration& one = s % group == 0 ? kept.emplace_back() : kept.back();
    one.weight += sample[s].weight;
    if (random.uniform(0, one.weight) <= sample[s].weight) one.k = sample[s].k;
  }
  return kept;
}

}  // namespace

PlaySample::PlaySample(const Space& space, std::size_t limits, std::uint32_t iterations,
                       std::span<const Drift> drifts)
    : joint_size_(limits + space.dimension()),
      players_(space.players().size()),
      planned_(sample_iterations(1, iterations, kCapacity, drifts)) {}

std::uint32_t PlaySample::next() const {
  if (added_ < kCapacity) return added_ + 1;
  const auto later = std::ranges::upper_bound(planned_, added_, {}, &SampledIteration::k);
  return later == planned_.end() ? kNoIteration : later->k;
}

std::vector<SampledIteration> PlaySample::up_to(std::uint32_t k, std::size_t most) const {
  const auto end = std::ranges::upper_bound(planned_, k, {}, &SampledIteration::k);
  const auto sample = k <= kCapacity ? sample_iterations(1, k, k, {}) : std::vector(planned_.begin(), end);
  return sample.size() <= most ? sample : thinned(sample, most);
}

void PlaySample::add(const Play& play) {
  if (added_ == kCapacity) {
    std::erase_if(rows_, [&](const auto& row) {
      return !std::ranges::binary_search(planned_, row.first, {}, &SampledIteration::k);
    });
  }
  added_ = next();
  const StageGame& stage = play.stage;
  LaneVector& row = rows_[added_] = play.equilibria.pricing(play.played).prices(stage.limits());
  row.reserve(joint_size_ + players_ + stage.values().size());
  row.insert(row.end(), play.played.begin(), play.played.end());
  const LaneVector costs = costs_or_nan(stage.priced(), row, play.runs);
  row.insert(row.end(), costs.end() - static_cast<std::ptrdiff_t>(players_), costs.end());
  row.insert(row.end(), stage.values().begin(), stage.values().end());
}

void PlaySample::transfer(Archive& archive) {
  archive(added_);
  for (const SampledIteration& sampled : up_to(added_)) archive(rows_[sampled.k]);
}

}  // namespace nashlag
