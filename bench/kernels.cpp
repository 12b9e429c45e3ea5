// The parts of an iteration, for 20 players. An item is one run's share.
#include <fmt/format.h>

#include <cmath>

#include "bench/benchmarks.h"
#include "core/feedback/queue.h"
#include "core/game/pseudo_gradient.h"
#include "core/math/lane_access.h"
#include "core/math/selection.h"
#include "core/random/streams.h"
#include "core/sets/chain.h"
#include "core/sets/polytope.h"

namespace nashlag::bench {
namespace {

constexpr std::size_t kPlayers = 20;

std::size_t time_directions(benchmark::State& state, std::size_t slots) {
  const Study study = thermal_study(kPlayers, slots);
  const Space& space = study.games[0].game->space();
  LaneVector directions(space.dimension());
  const Selection all = Selection::range(0, space.players().size());
  for (Lanes k = 1; state.KeepRunning(); k += 1)
    draw_directions({}, all.places(), space.players(), {&k, 1}, directions);
  return kLanes;
}

std::size_t time_costs(benchmark::State& state, std::size_t slots) {
  const Study study = thermal_study(kPlayers, slots);
  const LaneVector x = in_every_lane(study.games[0].solution.equilibria[0].point);
  LaneVector costs(kPlayers);
  while (state.KeepRunning()) study.games[0].game->costs(x, kLanes, costs);
  return kLanes;
}

/// Of random steps of that length from the equilibrium, which lies on many faces.
std::size_t time_projection(benchmark::State& state, std::size_t slots, double length,
                            bool as_polytopes = false) {
  const Study study = thermal_study(kPlayers, slots);
  std::vector<SetPtr> sets = study.games[0].game->space().sets();
  for (SetPtr& set : sets) {
    if (as_polytopes) set = polytope_with(static_cast<const ChainSet&>(*set).faces(), set->inner_ball());
  }
  const Space space(sets);
  Sequence random(0, Purpose::kInstance);
  std::vector<LaneVector> targets(64, in_every_lane(study.games[0].solution.equilibria[0].point));
  for (LaneVector& target : targets) {
    for (std::size_t j = 0; j < kLanes * target.size(); ++j)
      target[j / kLanes][j % kLanes] += random.uniform(-length, length);
  }
  const LaneVector moving = all_moving(space, kLanes);
  LaneVector x = targets[0];
  for (std::size_t i = 0; state.KeepRunning(); ++i) space.project(targets[i % targets.size()], moving, x);
  return kLanes;
}

std::size_t time_queue(benchmark::State& state, Delay::Spread spread, FeedbackPolicy policy) {
  const Study study = thermal_study(kPlayers, 4);
  const Delay delay{.scale = 1000, .spread = spread};
  const auto queue = make_queue({delay, policy, kMaxIterations, study.games[0].game->space().players(), false});
  Sequence random(0, Purpose::kDelay);
  std::vector<double> lags(1 << 16);
  for (double& lag : lags) lag = std::ceil(delay.scale * delay.spread_at(random.uniform()));
  std::vector<LaneVector> arrays(4, zero_lanes(kPlayers));
  const Received received = {arrays[2], arrays[3], {}};
  const auto clear = [&] {
    for (Lanes& origin : received.origin) origin[0] = 0;
  };
  for (std::uint32_t k = 1; state.KeepRunning(); ++k) {
    for (std::size_t i = 0; i < kPlayers; ++i) arrays[0][i][0] = k + lags[(k * kPlayers + i) % (1 << 16)];
    queue->send({k, arrays[0], arrays[1], {}});
    for (bool more = queue->receive(k, received); clear(), more;) more = queue->receive_more(k, received);
  }
  return 1;
}

}  // namespace

void add_kernels() {
  for (const std::size_t slots : {4, 24}) {
    add_on_every_target(fmt::format("directions/20x{}", slots),
                        [=](auto& state) { return time_directions(state, slots); });
    add_on_every_target(fmt::format("costs/20x{}", slots),
                        [=](auto& state) { return time_costs(state, slots); });
    add_on_every_target(fmt::format("projection/20x{}/near", slots),
                        [=](auto& state) { return time_projection(state, slots, 1e-3); });
    add(fmt::format("projection/20x{}/far", slots),
        [=](auto& state) { return time_projection(state, slots, 100); });
    for (const auto& [name, length] : {std::pair("near", 1e-3), {"far", 100}}) {
      add(fmt::format("polytopes/20x{}/{}", slots, name),
          [=, length = length](auto& state) { return time_projection(state, slots, length, true); });
    }
  }
  add("queue/ring",
      [](auto& state) { return time_queue(state, Delay::Spread::kEqual, FeedbackPolicy::kOldest); });
  add("queue/calendar",
      [](auto& state) { return time_queue(state, Delay::Spread::kUniform, FeedbackPolicy::kOldest); });
  add("queue/calendar/all",
      [](auto& state) { return time_queue(state, Delay::Spread::kUniform, FeedbackPolicy::kAll); });
}

}  // namespace nashlag::bench
