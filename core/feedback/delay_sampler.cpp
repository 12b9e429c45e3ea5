#include "core/feedback/delay_sampler.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "core/feedback/in_flight.h"

namespace nashlag {
namespace {

/// Applies the delay's quantile to those lanes of every `stride`-th entry, packed so that no lane is wasted.
void apply_quantile(const Delay& delay, std::span<const std::size_t> lanes, std::size_t stride,
                    LaneSpan entries) {
  if (lanes.size() == kLanes && stride == 1) return delay.quantile(entries);
  thread_local LaneVector packed;
  packed.assign(((entries.size() + stride - 1) / stride * lanes.size() + kLanes - 1) / kLanes, Lanes(0.5));
  const auto visit = [&](const auto& copy) {
    std::size_t at = 0;
    for (std::size_t i = 0; i < entries.size(); i += stride) {
      for (const std::size_t lane : lanes) copy(entries[i][lane], packed[at / kLanes][at % kLanes]), ++at;
    }
  };
  visit([](double& entry, double& place) { place = entry; });
  delay.quantile(packed);
  visit([](double& entry, double& place) { entry = place; });
}

}  // namespace

DelaySampler::DelaySampler(std::span<const Delay* const> delays, const Seeds& seeds, std::size_t players,
                           std::uint32_t iterations)
    : seeds_(seeds) {
  std::size_t period = 1;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Delay& delay = *delays[lane < delays.size() ? lane : 0];
    shared_[lane] = delay.shared() ? 1 : 0;
    period = std::min(std::lcm(period, delay.laws().size()), players);
    grows_ = grows_ || delay.exponent > 0;
    all_shared_ = all_shared_ && delay.shared();
    lossy_ = lossy_ || delay.loss != 0;
  }
  while (laws_.size() < period) add_law(delays, laws_.size());
  longest_before_ = {grows_ ? iterations_remembered(delays, iterations) : 1, is_one_delay(delays)};
}

void DelaySampler::add_law(std::span<const Delay* const> delays, std::size_t player) {
  Law& law = laws_.emplace_back();
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Delay& delay = delays[lane < delays.size() ? lane : 0]->of_player(player);
    law.envelope.set(lane, {.scale = delay.scale, .offset = 0, .exponent = -delay.exponent});
    law.loss[lane] = delay.loss;
    law.uniform[lane] = delay.spread == Delay::Spread::kEqual ? 0 : 1;
    law.largest_spread[lane] = delay.largest_spread();
    if (lane < delays.size() && delay.spread == Delay::Spread::kQuantile)
      law.by_quantile[&delay].push_back(lane);
  }
}

template <class Visit>
void DelaySampler::visit_laws(std::size_t first_player, std::size_t count, const Visit& visit) const {
  const Law* const first = laws_.data();
  const Law* const end = first + laws_.size();
  const Law* law = first + first_player % laws_.size();
  for (std::size_t i = 0; i < count; ++i, law = law + 1 == end ? first : law + 1) visit(i, *law);
}

void DelaySampler::Law::settle(LaneSpan values, LaneSpan longest) const {
  vectorized([&] {
    for (std::size_t j = 0; j < values.size(); ++j) {
      // 5 * 4^0.5 must be 10, or rounding up would add an iteration.
      const Lanes whole = round_to_whole(values[j]);
      const Lanes miss = values[j] - whole;
      values[j] = where(1e-28 * whole * whole - miss * miss, whole, values[j]);
      longest[j] = larger(longest[j], round_up(values[j] * largest_spread));
    }
  });
}

void DelaySampler::compute_block(std::uint32_t first) {
  longest_ = {};
  for (Law& law : laws_) {
    law.envelope.evaluate_from(first, std::span(law.envelopes));
    law.settle(law.envelopes, longest_);
  }
  for (std::uint32_t j = 0; j < kBlock; ++j) longest_before_.add(first + j, longest_[j]);
  block_end_ = first + kBlock;
}

Lanes DelaySampler::longest_at(const Lanes& k) const {
  Lanes longest = 0;
  if (!grows_ || longest_before_.has(k)) {
    longest_before_.look_up({&k, 1}, {&longest, 1});
    return longest;
  }
  for (const Law& law : laws_) {
    Lanes value = larger(k, 1);
    law.envelope.evaluate({&value, 1});
    law.settle({&value, 1}, {&longest, 1});
  }
  return longest;
}

void DelaySampler::draw(std::uint32_t k, const Selection& players, LaneSpan delays) {
  place_ = (k - 1) % kBlock;
  if (k >= block_end_) compute_block(k - (k - 1) % kBlock);
  if (all_shared_) {
    vectorized([&] {
      for (Lanes& delay : delays) delay = laws_[0].envelopes[place_];
    });
    return;
  }
  if (players.is_consecutive()) return draw_consecutive(k, players[0], delays);
  // One draw serves four consecutive players, so small gaps cost nothing.
  if (players.extent() > 4 * players.size()) {
    for (std::size_t i = 0; i < delays.size(); ++i) draw_consecutive(k, players[i], delays.subspan(i, 1));
    return;
  }
  between_.resize(std::max(between_.size(), players.extent()));
  draw_consecutive(k, players[0], LaneSpan(between_).first(players.extent()));
  vectorized([&] {
    for (std::size_t i = 0; i < delays.size(); ++i) copy(between_[players[i] - players[0]], delays[i]);
  });
}

void DelaySampler::draw_consecutive(std::uint32_t k, std::size_t first_player, LaneSpan delays) {
  draw_uniforms(seeds_, Purpose::kDelay, first_player, k, delays);
  const std::size_t period = laws_.size();
  visit_laws(first_player, std::min(period, delays.size()), [&](std::size_t first, const Law& law) {
    for (const auto& [delay, lanes] : law.by_quantile)
      apply_quantile(*delay, lanes, period, delays.subspan(first));
  });
  vectorized([&] {
    visit_laws(first_player, delays.size(), [&](std::size_t i, const Law& law) {
      delays[i] = law.envelopes[place_] * where(law.uniform, delays[i], 1);
    });
  });
  if (!lossy_) return;
  chances_.resize(std::max(chances_.size(), delays.size()));
  draw_uniforms(seeds_, Purpose::kLoss, first_player, k, LaneSpan(chances_).first(delays.size()));
  vectorized([&] {
    visit_laws(first_player, delays.size(), [&](std::size_t i, const Law& law) {
      delays[i] = where(law.loss - chances_[i], std::numeric_limits<double>::infinity(), delays[i]);
    });
  });
}

}  // namespace nashlag
