#include "core/limits/limit_checks.h"

#include <fmt/format.h>

#include <cmath>

#include "core/game/oracle.h"
#include "core/game/smooth_objective.h"
#include "core/minimiser/minimise.h"

namespace nashlag {
namespace {

/// As a share of a limit's scale, an excess below this is rounding.
constexpr double kNegligibleExcess = 1e-9;
constexpr std::size_t kMaxNamedLimits = 4;

/// Pairs of joint actions, one pair in each lane. A bend along one coordinate may hide among the rest, and a
/// narrow one between far ends. So the pairs differ in all players, in two or in one, and are of all lengths.
std::pair<LaneVector, LaneVector> draw_segments(GameOracle& oracle, std::size_t round, Sequence& random) {
  const Space& space = oracle.space();
  LaneVector from(space.dimension());
  LaneVector to(space.dimension());
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Joint a = lane % 2 == 0 ? oracle.random_point(random) : oracle.random_inner_point(random);
    const Joint far = oracle.random_point(random);
    Joint b = round % 4 == 0 ? far : a;
    for (std::size_t moved = 0; moved < round % 4; ++moved) {
      const std::size_t c = moved == 0 ? (round / 4 * kLanes + lane) % a.size() : random.below(a.size());
      b[c] = far[c];
    }
    write_lane(a.data(), lane, from);
    write_lane(between(a, oracle.project(b), std::ldexp(1, -static_cast<int>(random.below(4)))).data(), lane,
               to);
  }
  return {std::move(from), std::move(to)};
}

/// The least sum of squared excesses of the limits that have a weight, as far as it is needed.
Minimum least_excess(const Game& game, const SharedLimits& limits, const Joint& weights,
                     const FixedPlayers& fixed, const Joint& start) {
  const Space& space = game.space();
  const Selection given = coordinates_of(space, fixed.players);
  const auto excess = smooth_objective(true, [&](ConstLaneSpan point, LaneSpan gradient) {
    LaneVector x(point.begin(), point.end());
    for (const std::size_t c : given.places()) x[c] = fixed.joint[c];
    LaneVector pulls(limits.size());
    limits.values(x, 1, pulls);
    Lanes sum = 0;
    for (std::size_t j = 0; j < pulls.size(); ++j) {
      const Lanes share = larger(weights[j] * pulls[j], 0);
      sum += share * share;
      pulls[j] = 2 * weights[j] * share;
    }
    limits.charge_gradient(x, pulls, 1, gradient);
    for (const std::size_t c : given.places()) gradient[c] = 0;
    return sum;
  });
  const Lanes zero = 0;
  const Effort effort = {.share = 1e-3, .steps = 200, .finishes_kinks = space.dimension() <= 32};
  return minimise(*excess, Region(space.sets()), in_every_lane(start), 1, effort,
                  kNegligibleExcess * kNegligibleExcess / 4, &zero);
}

bool proves_excess(const Minimum& least) {
  return least.proven[0] > 0 && least.best.value[0] > kNegligibleExcess * kNegligibleExcess;
}

}  // namespace

void require_convex(const Game& game, const SharedLimits& limits, const LimitScales& scales) {
  GameOracle oracle(game);
  Sequence random(32, Purpose::kSearch);
  const std::size_t rounds =
      limits.is_affine() ? 1 : std::clamp<std::size_t>(400'000 / limits.dimension(), 16, 256);
  std::array<LaneVector, 3> values;
  values.fill(LaneVector(limits.size()));
  for (std::size_t round = 0; round < rounds; ++round) {
    auto [from, to] = draw_segments(oracle, round, random);
    std::array<LaneVector, 3> points = {from, to, from};
    for (std::size_t c = 0; c < from.size(); ++c) points[2][c] = (from[c] + to[c]) / 2;
    for (std::size_t p = 0; p < points.size(); ++p) limits.values(points[p], kLanes, values[p]);
    for (std::size_t at = 0; at < limits.size() * kLanes; ++at) {
      const std::size_t j = at / kLanes;
      const auto value = [&](std::size_t p) { return values[p][j][at % kLanes]; };
      const auto point = [&](std::size_t p) { return preview_point(lane_of(points[p], at % kLanes)); };
      for (std::size_t p = 0; p < points.size(); ++p) {
        if (!std::isfinite(value(p)))
          throw InputError(fmt::format("{}: must be finite on the players' sets, but is not at {}",
                                       limits.name(j), point(p)));
      }
      const double rounding = 1e-11 * (scales.value[j] + std::abs(value(0)) + std::abs(value(1)));
      if (limits.is_affine() || value(2) <= (value(0) + value(1)) / 2 + rounding) continue;
      throw InputError(
          fmt::format("{}: must be convex, but is not. Its smaller side less its larger is {:.6g} at {} and "
                      "{:.6g} at {}, and half way "
                      "between them it is {:.6g}, which is above their mean",
                      limits.name(j), value(0), point(0), value(1), point(1), value(2)));
    }
  }
}

std::string why_infeasible(const Game& game, const SharedLimits& limits, const LimitScales& scales,
                           const FixedPlayers& fixed, Joint& best) {
  Joint weights;
  for (const double scale : scales.value) weights.push_back(1 / scale);
  Minimum least = least_excess(game, limits, weights, fixed, best);
  best = lane_of(least.best.point, 0);
  if (!proves_excess(least)) return {};
  const Selection given = coordinates_of(game.space(), fixed.players);
  for (const std::size_t c : given.places()) least.best.point[c] = fixed.joint[c];
  LaneVector values(limits.size());
  limits.values(least.best.point, 1, values);
  std::vector<std::size_t> exceeded;
  for (std::size_t j = 0; j < limits.size(); ++j) {
    if (weights[j] * values[j][0] > 1e-3 * std::sqrt(least.best.value[0])) exceeded.push_back(j);
  }
  for (const std::size_t j : std::span(exceeded).first(std::min<std::size_t>(exceeded.size(), 64))) {
    Joint alone(weights.size());
    alone[j] = weights[j];
    const Minimum own = least_excess(game, limits, alone, fixed, best);
    if (proves_excess(own))
      return fmt::format("{}: no joint action satisfies it; the best exceeds it by {:.3g}", limits.name(j),
                         std::sqrt(own.best.value[0]) / weights[j]);
  }
  std::string text = limits.name(exceeded.at(0)) + ": no joint action satisfies it together with";
  for (std::size_t e = 1; e < std::min(exceeded.size(), kMaxNamedLimits); ++e)
    text += "\n  " + limits.name(exceeded[e]);
  return text + (exceeded.size() > kMaxNamedLimits || exceeded.size() == 1 ? "\n  and other limits" : "");
}

}  // namespace nashlag
