#include "core/engine/environment.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "core/feedback/in_flight.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

/// How far back the schedules are remembered. What is older is worked out again, which is slow only if each
/// player needs its own.
std::size_t iterations_remembered(const Batch& batch) {
  double most = 0;
  for (const RunSpec& run : batch.runs) {
    const double usual = run.delay->shared() ? 0 : in_flight(*run.delay, batch.iterations());
    most = std::max(most, std::min(longest_delay(*run.delay, batch.iterations()), std::max(usual, 8000.0)));
  }
  return static_cast<std::size_t>(most) + 20;
}

bool delays_grow(const Batch& batch) {
  return std::ranges::any_of(batch.runs, [](const RunSpec& run) { return run.delay->exponent > 0; });
}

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

Environment::Environment(const Batch& batch)
    : batch_(batch), seeds_{batch.seeds()}, grows_(delays_grow(batch)) {
  std::size_t period = 1;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const RunSpec& run = batch.in_lane(lane);
    const Delay& delay = *run.delay;
    step_.set(lane, run.method->step);
    radius_.set(lane, run.method->radius);
    noise_[lane] = run.noise;
    offset_[lane] = run.cost_offset;
    shared_[lane] = delay.shared() ? 1 : 0;
    period = std::min(std::lcm(period, delay.laws().size()), batch.game.space().players().size());
    all_shared_ = all_shared_ && delay.shared();
    noisy_ = noisy_ || run.noise != 0;
    shifted_ = shifted_ || run.cost_offset != 0;
    lossy_ = lossy_ || delay.loss != 0;
  }
  while (laws_.size() < period) add_law(laws_.size());
  radii_ = {iterations_remembered(batch), radius_.lanes_agree()};
  longest_ = {grows_ ? iterations_remembered(batch) : 1, batch.has_one_delay()};
}

void Environment::add_law(std::size_t player) {
  Law& law = laws_.emplace_back();
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Delay& delay = batch_.in_lane(lane).delay->of_player(player);
    law.envelope.set(lane, {.scale = delay.scale, .offset = 0, .exponent = -delay.exponent});
    law.loss[lane] = delay.loss;
    law.uniform[lane] = delay.spread == Delay::Spread::kEqual ? 0 : 1;
    law.largest_spread[lane] = delay.largest_spread();
    if (lane < batch_.runs.size() && delay.spread == Delay::Spread::kQuantile)
      law.by_quantile[&delay].push_back(lane);
  }
}

template <class Visit>
void Environment::visit_laws(std::size_t first_player, std::size_t count, const Visit& visit) const {
  const Law* const first = laws_.data();
  const Law* const end = first + laws_.size();
  const Law* law = first + first_player % laws_.size();
  for (std::size_t i = 0; i < count; ++i, law = law + 1 == end ? first : law + 1) visit(i, *law);
}

const Moment& Environment::moment(std::uint32_t k) {
  if ((k - 1) % kBlock == 0) compute_block(k);
  return moments_[(k - 1) % moments_.size()];
}

void Environment::Law::settle(LaneSpan values, LaneSpan longest) const {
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

void Environment::compute_block(std::uint32_t first) {
  std::array<Lanes, kBlock> steps;
  std::array<Lanes, kBlock> radii;
  std::array<Lanes, kBlock> longest = {};
  step_.evaluate_from(first, std::span(steps));
  radius_.evaluate_from(first, std::span(radii));
  const std::size_t place = (first - 1) % moments_.size();
  for (Law& law : laws_) {
    const auto envelopes = LaneSpan(law.envelopes).subspan(place).first<kBlock>();
    law.envelope.evaluate_from(first, envelopes);
    law.settle(envelopes, longest);
  }
  for (std::uint32_t j = 0; j < kBlock; ++j) {
    moments_[place + j] = {{steps[j], radii[j], static_cast<double>(first + j)}, longest[j], first + j};
    radii_.add(first + j, radii[j]);
    longest_.add(first + j, longest[j]);
  }
}

void Environment::recall_radii(const Lanes& oldest, ConstLaneSpan iterations, LaneSpan radii) const {
  radii_.look_up(iterations, radii);
  if (radii_.has(oldest)) return;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    if (radii_.has(iterations[i])) continue;
    radii[i] = larger(iterations[i], 1);
    radius_.evaluate(radii.subspan(i, 1));
  }
}

Lanes Environment::longest_at(const Lanes& k) const {
  Lanes longest = 0;
  if (!grows_ || longest_.has(k)) {
    longest_.look_up({&k, 1}, {&longest, 1});
    return longest;
  }
  for (const Law& law : laws_) {
    Lanes value = larger(k, 1);
    law.envelope.evaluate({&value, 1});
    law.settle({&value, 1}, {&longest, 1});
  }
  return longest;
}

void Environment::draw_delays(const Moment& moment, std::size_t first_player, LaneSpan delays,
                              LaneSpan spare) const {
  const std::size_t place = &moment - moments_.data();
  if (all_shared_) {
    vectorized([&] {
      for (Lanes& delay : delays) delay = laws_[0].envelopes[place];
    });
    return;
  }
  draw_uniforms(seeds_, Purpose::kDelay, first_player, moment.round.k, delays);
  const std::size_t period = laws_.size();
  visit_laws(first_player, std::min(period, delays.size()), [&](std::size_t first, const Law& law) {
    for (const auto& [delay, lanes] : law.by_quantile)
      apply_quantile(*delay, lanes, period, delays.subspan(first));
  });
  vectorized([&] {
    visit_laws(first_player, delays.size(), [&](std::size_t i, const Law& law) {
      delays[i] = law.envelopes[place] * where(law.uniform, delays[i], 1);
    });
  });
  if (!lossy_) return;
  draw_uniforms(seeds_, Purpose::kLoss, first_player, moment.round.k, spare);
  vectorized([&] {
    visit_laws(first_player, delays.size(), [&](std::size_t i, const Law& law) {
      delays[i] = where(law.loss - spare[i], std::numeric_limits<double>::infinity(), delays[i]);
    });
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

double Environment::bytes_for(const Batch& batch) {
  return static_cast<double>((delays_grow(batch) ? 2 : 1) * std::bit_ceil(iterations_remembered(batch)) *
                             sizeof(Lanes));
}

}  // namespace nashlag
