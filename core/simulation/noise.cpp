#include "core/simulation/noise.h"

#include "core/game/cost_spread.h"
#include "core/math/lane_access.h"

namespace nashlag {

Noise::Noise(const Batch& batch) : seeds_(batch.seeds()) {
  Lanes size;
  Lanes in_spreads;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Observation& run = batch.in_lane(lane).observation;
    size[lane] = run.noise;
    in_spreads[lane] = run.law.in_spreads ? run.noise : 0;
    offset_[lane] = run.cost_offset;
    relative_[lane] = run.law.type == NoiseLaw::kRelative ? 1 : 0;
    degrees_[lane] = run.law.type == NoiseLaw::kStudent ? run.law.degrees : 0;
    noisy_ = noisy_ || run.noise != 0;
    shifted_ = shifted_ || run.cost_offset != 0;
  }
  errors_.resize(noisy_ ? batch.game.space().players().size() : 0);
  second_normals_.resize(any_positive(degrees_) ? errors_.size() : 0);
  sizes_.assign(errors_.size(), size);
  if (!any_positive(in_spreads)) return;
  const GroupedGame* const grouped = batch.grouped;
  LaneVector spreads = in_every_lane(cost_spreads(grouped != nullptr ? grouped->whole() : batch.game));
  if (grouped != nullptr) spreads = grouped->groups().grouped(spreads);
  for (std::size_t i = 0; i < sizes_.size(); ++i) sizes_[i] = size * where(in_spreads, spreads[i], 1);
}

void Noise::draw(double k, std::uint32_t query, ConstLaneSpan costs) {
  if (!noisy_) return;
  draw_normals(seeds_, 0, k, query, errors_);
  if (!second_normals_.empty()) make_heavy_tailed(k, query);
  vectorized([&] {
    for (std::size_t i = 0; i < costs.size(); ++i)
      errors_[i] = sizes_[i] * where(relative_, costs[i], 1) * errors_[i];
  });
}

/// Bailey's polar method: two normals are a uniform angle and a radius, and stretching the radius gives a t.
void Noise::make_heavy_tailed(double k, std::uint32_t query) {
  constexpr std::uint32_t kQueries = 2;
  draw_normals(seeds_, 0, k, kQueries + query, second_normals_);
  vectorized([&] {
    for (std::size_t i = 0; i < errors_.size(); ++i) {
      const Lanes share = (errors_[i] * errors_[i] + second_normals_[i] * second_normals_[i]) / degrees_;
      const Lanes stretch = where(share - 1e-6, (exp(share) - 1) / share, 1 + share / 2);
      errors_[i] = where(degrees_, errors_[i] * sqrt(stretch), errors_[i]);
    }
  });
}

void Noise::add_to(LaneSpan costs) const {
  if (!noisy_ && !shifted_) return;
  vectorized([&] {
    for (Lanes& cost : costs) cost += offset_;
    for (std::size_t i = 0; i < errors_.size(); ++i) costs[i] += errors_[i];
  });
}

}  // namespace nashlag
