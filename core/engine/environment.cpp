#include "core/engine/environment.h"

#include <limits>

namespace nashlag {

Environment::Environment(const Batch& batch) : batch_(batch) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const RunSpec& run = batch.in_lane(lane);
    const Delay& delay = *run.delay;
    seeds_.of_lane[lane] = run.seed;
    step_.set(lane, run.method->step);
    radius_.set(lane, run.method->radius);
    envelope_.set(lane, {.scale = delay.scale, .offset = 0, .exponent = -delay.exponent});
    noise_[lane] = run.noise;
    offset_[lane] = run.cost_offset;
    loss_[lane] = delay.loss;
    shared_[lane] = delay.shared() ? 1 : 0;
    uniform_[lane] = delay.spread == Delay::Spread::kEqual ? 0 : 1;
    largest_spread_[lane] = delay.largest_spread();
    all_shared_ = all_shared_ && delay.shared();
    prompt_ = prompt_ && delay.shared() && delay.scale == 0;
    noisy_ = noisy_ || run.noise != 0;
    shifted_ = shifted_ || run.cost_offset != 0;
    lossy_ = lossy_ || delay.loss != 0;
  }
}

const Environment::Moment& Environment::moment(std::uint32_t k) {
  if ((k - 1) % kBlock == 0) compute_block(k);
  return moments_[(k - 1) % moments_.size()];
}

void Environment::compute_block(std::uint32_t first) {
  std::array<Lanes, kBlock> steps;
  std::array<Lanes, kBlock> radii;
  std::array<Lanes, kBlock> envelopes;
  step_.evaluate(first, steps);
  radius_.evaluate(first, radii);
  envelope_.evaluate(first, envelopes);
  Moment* const block = &moments_[(first - 1) % moments_.size()];
  vectorized([&] {
    for (std::size_t j = 0; j < kBlock; ++j) {
      block[j].round = {steps[j], radii[j], static_cast<double>(first + j)};
      // 5 * 4^0.5 must be 10, or rounding up would add an iteration.
      const Lanes whole = round_to_whole(envelopes[j]);
      const Lanes miss = envelopes[j] - whole;
      block[j].envelope = where(1e-28 * whole * whole - miss * miss, whole, envelopes[j]);
      block[j].longest = round_up(block[j].envelope * largest_spread_);
    }
  });
}

void Environment::draw_delays(const Moment& moment, std::size_t first_player, LaneSpan delays,
                              LaneSpan spare) const {
  if (all_shared_) {
    vectorized([&] {
      for (Lanes& delay : delays) delay = moment.envelope;
    });
    return;
  }
  draw_uniforms(seeds_, Purpose::kDelay, first_player, moment.round.k, delays);
  for (std::size_t lane = 0; lane < batch_.runs.size(); ++lane) {
    const Delay& law = *batch_.runs[lane].delay;
    if (law.spread != Delay::Spread::kQuantile) continue;
    for (Lanes& delay : delays) delay[lane] = law.quantile(delay[lane]);
  }
  vectorized([&] {
    for (Lanes& delay : delays) delay = moment.envelope * where(uniform_, delay, 1);
  });
  if (!lossy_) return;
  draw_uniforms(seeds_, Purpose::kLoss, first_player, moment.round.k, spare);
  vectorized([&] {
    for (std::size_t i = 0; i < delays.size(); ++i) {
      delays[i] = where(loss_ - spare[i], std::numeric_limits<double>::infinity(), delays[i]);
    }
  });
}

void Environment::disturb(double k, std::size_t first_player, std::uint32_t query, LaneSpan costs,
                          LaneSpan spare) const {
  if (!noisy_ && !shifted_) return;
  if (noisy_) draw_normals(seeds_, first_player, k, query, spare);
  vectorized([&] {
    for (Lanes& cost : costs) cost += offset_;
    for (std::size_t i = 0; i < costs.size() && noisy_; ++i) costs[i] += noise_ * spare[i];
  });
}

}  // namespace nashlag
