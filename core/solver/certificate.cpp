#include "core/solver/certificate.h"

#include <algorithm>
#include <cmath>

#include "core/game/axis_costs.h"
#include "core/game/bulk_game.h"
#include "core/solver/best_response.h"
#include "core/solver/scaling.h"

namespace nashlag {
namespace {

/// By coordinate: the magnitude of its block's action. One of 0 takes the share of its set that the others do.
Joint magnitudes_of(const GameOracle& oracle, const Joint& x) {
  constexpr double kZero = 1e-9;
  double share = 0;
  for (const Block& block : oracle.blocks())
    share = std::max(share, std::min(block.largest(x) / block.size, 1.0));
  if (share < kZero) share = 1;
  Joint lengths;
  for (const Block& block : oracle.blocks()) {
    const double magnitude = block.largest(x);
    lengths.resize(block.last, magnitude < kZero * share * block.size ? share * block.size
                                                                      : std::min(magnitude, block.size));
  }
  return lengths;
}

/// By player: how much its own move changes its cost, when each coordinate moves by up to its length.
std::vector<double> mean_changes(GameOracle& oracle, const Joint& x, const Joint& lengths) {
  Sequence random(9, Purpose::kSearch);
  LaneVector moved = in_every_lane(x);
  Joint move(x.size());
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    // In opposite pairs, so that a boundary blocks only half of them.
    for (double& part : move) part = lane % 2 == 1 ? -part : random.uniform(-1, 1);
    write_lane(stepped(oracle, x, lengths, move).data(), lane, moved);
  }
  const Profiles profiles{{moved}, {1}, kLanes};
  const std::unique_ptr<Deviations> deviations = deviations_of(oracle.game(), profiles);
  std::vector<double> changes;
  for (const Slice& i : oracle.space().players()) {
    LaneVector actions = in_every_lane(std::span(x).subspan(i.first, i.size()));
    actions.insert(actions.end(), &moved[i.first], &moved[i.first] + i.size());
    std::array<Lanes, 2> costs;
    deviations->own_cost(i)->values(actions, costs);
    const Lanes change = magnitude_of(costs[1] - costs[0]);
    changes.push_back(sum_of_lanes(where(1 + 0 * change, change, 0)) / kLanes);
  }
  return changes;
}

}  // namespace

std::vector<double> stakes_at(GameOracle& oracle, const Joint& x) {
  std::vector<double> stakes = mean_changes(oracle, x, magnitudes_of(oracle, x));
  if (std::ranges::count(stakes, 0) == 0) return stakes;
  // On a plateau, only the rest of the sets tells what is at stake.
  Joint lengths = oracle.sizes();
  for (double& length : lengths) length *= 2;
  const std::vector<double> far = mean_changes(oracle, x, lengths);
  std::ranges::transform(stakes, far, stakes.begin(),
                         [](double near, double other) { return near > 0 ? near : other; });
  return stakes;
}

bool slopes_promise_gain(GameOracle& oracle, const Joint& x) {
  const Joint lengths = magnitudes_of(oracle, x);
  const std::vector<double> stakes = stakes_at(oracle, x);
  const Derivatives derivatives = oracle.derivatives(x);
  Joint step(x.size());
  for (const Slice& i : oracle.space().players()) {
    for (std::size_t j = i.first; j < i.last && stakes[i.index] > 0; ++j)
      step[j] = lengths[j] / stakes[i.index] * lengths[j];
  }
  const Joint nearest = stepped(oracle, x, step, derivatives.values);
  const std::vector<double> costs = costs_or_nan(oracle.game(), x);
  for (const Slice& i : oracle.space().players()) {
    // Where rounding hides a gain, it also hides a smooth slope of about its square root.
    const double hidden =
        stakes[i.index] > 0 ? 30 * std::sqrt(1e-15 * std::abs(costs[i.index]) / stakes[i.index]) : 0;
    for (std::size_t j = i.first; j < i.last && hidden < 0.1; ++j) {
      if (!(std::abs(nearest[j] - x[j]) + step[j] * derivatives.error[j] < (1e-3 + hidden) * lengths[j]))
        return true;
    }
  }
  return false;
}

Deviation best_deviation(GameOracle& oracle, const Joint& x, const Scrutiny& scrutiny) {
  const Game& game = oracle.game();
  const Proven known = game.solver_capabilities().proven();
  const std::vector<double> stakes = stakes_at(oracle, x);
  const std::vector<double> costs = costs_or_nan(game, x);
  const LaneVector joint = in_every_lane(x);
  BestResponses responses(game, joint, 1);
  Effort effort = effort_for(Care::kCertificate, game.space().players().size());
  Effort brief = effort_for(Care::kMeasure, game.space().players().size());
  brief.finishes_kinks = !(known.convex_costs && scrutiny.is_stationary);
  if (spares_costs(game) && scrutiny.is_stationary)
    brief.rays = std::clamp<std::size_t>(1500 / game.space().players().size(), 16, 340);
  Deviation best{.proven = !known.on_trust};
  for (const Slice& i : game.space().players()) {
    oracle.stop_check()();
    if (scrutiny.spares_proofs || !best.proven) effort.proof_budget = 0;
    const double allowed = (oracle.exact() ? 1e-9 : 1e-7) * stakes[i.index] + 1e-14 * std::abs(costs[i.index]);
    // Most points are refuted, or proven, with far less effort.
    Minimum response = responses.of(i, joint, brief, allowed / 2);
    best.convex = best.convex && response.convex[0] > 0;
    best.one_valley = best.one_valley && response.convex[0] + response.rises[0] > 0;
    if (response.convex[0] + response.proven[0] + response.rises[0] == 0 && !(response.saving[0] > allowed))
      response = responses.of(i, joint, effort, allowed / 2);
    const bool is_least = scrutiny.is_stationary && response.convex[0] > 0;
    const double gain = response.saving[0];
    const bool real = gain > (is_least ? 1e3 : 1) * allowed;
    best.proven = best.proven && (is_least || response.proven[0] > 0);
    if (std::pair(real, gain) <= std::pair(best.real, best.gain)) continue;
    best = {i.index, x, gain, real, best.proven, best.convex, best.one_valley};
    read_lane(response.best.point, 0, &best.point[i.first]);
    if (real && scrutiny.stops_at_first) break;
  }
  return best;
}

std::vector<double> mean_stakes_at(GameOracle& oracle, std::vector<Joint> points) {
  if (points.empty()) points.push_back(oracle.space().centre());
  std::vector<double> mean(oracle.space().players().size());
  for (const Joint& point : points) {
    const std::vector<double> there = stakes_at(oracle, point);
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += there[i] / static_cast<double>(points.size());
  }
  return mean;
}

}  // namespace nashlag
