#include "core/methods/orthogonal/period_buffer.h"

#include <array>
#include <bit>
#include <limits>
#include <utility>

namespace nashlag::orthogonal {
namespace {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
/// The patience is this multiple of the mean lateness behind the frontier, and at most the typical age.
constexpr double kPatience = 4;
/// An age counts up to this multiple of the typical one, so a heavy tail is treated as loss.
constexpr double kLongestAge = 1.5;
/// Both follow a sample of the costs, at this rate.
constexpr std::size_t kSampleEvery = 3;
constexpr double kRate = 1.0 / 40;

bool all_zero(const Lanes& values) {
  std::uint64_t bits = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) bits |= std::bit_cast<std::uint64_t>(values[lane]);
  return bits == 0;
}

}  // namespace

PeriodBuffer::PeriodBuffer(std::size_t players, std::size_t period, const Remember& remember, LaneVector& ring)
    : players_(players),
      period_(period),
      ring_(ring),
      capacity_(remember(1)),
      given_(remember(players)),
      frontier_(remember(players)),
      age_(remember(players)),
      patience_(remember(players)) {
  ring_.assign(players * period + 1, kMissing);
  capacity_[0] = static_cast<double>(period);
}

void PeriodBuffer::adapt_patience(double k, ConstLaneSpan origins) {
  const auto period = static_cast<double>(period_);
  for (std::size_t i = 0; i < origins.size(); ++i) {
    const Lanes rate = where(origins[i], kRate, 0);
    age_[i] += rate * (smaller(k - origins[i], kLongestAge * age_[i] + period) - age_[i]);
    const Lanes lateness = smaller(frontier_[i] - origins[i], patience_[i] + period);
    patience_[i] = smaller(patience_[i] + rate * (kPatience * lateness - patience_[i]), age_[i]);
  }
}

void PeriodBuffer::receive(double k, ConstLaneSpan origins, ConstLaneSpan costs) {
  vectorized([=, this, frontier = frontier_.data(), given = given_.data()] {
    const double first = origins[0][0];
    Lanes ahead = 0;
    Lanes unlike = 0;
    for (std::size_t i = 0; i < origins.size(); ++i) {
      const Lanes& origin = origins[i];
      frontier[i] = larger(frontier[i], origin);
      ahead = larger(ahead, origin - given[i]);
      unlike += where(origin - given[i], (origin - first) * (origin - first), 1);
    }
    if (whole(k) % kSampleEvery == 0) adapt_patience(k, origins);
    while (!all_zero(where(ahead - (wrap() + 1), 1, 0))) grow();

    if (all_zero(unlike)) return store_alike(whole(first), costs);
    scatter(origins, costs);
  });
}

void PeriodBuffer::store_alike(std::size_t origin, ConstLaneSpan costs) {
  Lanes* const row = &ring_[((origin - 1) & wrap()) * costs.size()];
  const Lanes* const coming = &ring_[((origin + 1) & wrap()) * costs.size()];
  for (std::size_t i = 0; i < costs.size(); ++i) {
    __builtin_prefetch(coming + i, 1);
    row[i] = costs[i];
  }
}

void PeriodBuffer::scatter(ConstLaneSpan origins, ConstLaneSpan costs) {
  const std::size_t players = origins.size();
  const std::size_t mask = wrap();
  // What is not awaited goes to the ring's last entry, which is quicker than a branch.
  const std::size_t nowhere = ring_.size() - 1;
  Lanes* const ring = ring_.data();
  for (std::size_t i = 0; i < players; ++i) {
    const Lanes awaited = where(origins[i] - given_[i], origins[i], 0);
    std::array<std::size_t, kLanes> places;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t origin = whole(awaited[lane]);
      places[lane] = origin == 0 ? nowhere : ((origin - 1) & mask) * players + i;
    }
    for (std::size_t lane = 0; lane < kLanes; ++lane) __builtin_prefetch(ring + places[lane], 1);
    for (std::size_t lane = 0; lane < kLanes; ++lane) ring[places[lane]][lane] = costs[i][lane];
  }
}

[[gnu::noinline]] void PeriodBuffer::grow() {
  const std::size_t old_wrap = wrap();
  capacity_[0] = 2 * capacity_[0];
  const LaneVector old = std::exchange(ring_, LaneVector((wrap() + 1) * players_ + 1, kMissing));
  for (std::size_t i = 0; i < players_; ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t first = whole(given_[i][lane]);
      for (std::size_t t = first; t <= first + old_wrap; ++t)
        ring_[(t & wrap()) * players_ + i][lane] = old[(t & old_wrap) * players_ + i][lane];
    }
  }
}

Lanes PeriodBuffer::take(std::size_t player, const Lanes& asking, LaneSpan costs) {
  const std::size_t stride = players_;
  const auto start = [&](std::size_t lane) {
    return &ring_[(whole(given_[player][lane]) & wrap()) * stride + player];
  };
  Lanes ready;
  vectorized([&, costs] {
    const Lanes given = given_[player];
    const bool together = all_zero(given - given[0]);
    Lanes* const first = start(0);
    for (std::size_t t = 0; t < costs.size(); ++t) costs[t] = first[t * stride];
    for (std::size_t lane = 1; lane < kLanes && !together; ++lane) {
      const Lanes* const from = start(lane);
      for (std::size_t t = 0; t < costs.size() && from != first; ++t) costs[t][lane] = from[t * stride][lane];
    }
    Lanes missing = static_cast<double>(period_);
    for (const Lanes& cost : costs) missing = missing - came(cost);
    const Lanes waiting = where(given + period_ + patience_[player] - frontier_[player], missing, 0);
    const Lanes taken = where(waiting, 0, where(asking, 1, 0));

    const Lanes with_first = where((given - given[0]) * (given - given[0]), 0, taken);
    for (std::size_t t = 0; t < costs.size(); ++t) {
      set_where(with_first, first[t * stride], kMissing);
      costs[t] = where(taken, costs[t], kMissing);
    }
    for (std::size_t lane = 1; lane < kLanes && !together; ++lane) {
      Lanes* const from = start(lane);
      for (std::size_t t = 0; t < costs.size() && taken[lane] > with_first[lane]; ++t)
        from[t * stride][lane] = kMissing;
    }
    given_[player] += taken * period_;
    ready = taken;
  });
  return ready;
}

}  // namespace nashlag::orthogonal
