#include "core/game/oracle.h"

#include <algorithm>
#include <cmath>

#include "core/game/capabilities.h"
#include "core/game/differences.h"
#include "core/game/pseudo_gradient.h"
#include "core/game/refusal.h"
#include "core/math/lane_access.h"
#include "core/sets/affine_hull.h"
#include "core/sets/box.h"

namespace nashlag {
namespace {

Joint with_hulls(const Space& space, Joint values, Joint (AffineHull::*change)(std::span<const double>) const) {
  for (const Slice& i : space.players_with_equalities()) {
    const Joint own = (space.sets()[i.index]->hull()->*change)({&values[i.first], i.size()});
    std::copy(own.begin(), own.end(), &values[i.first]);
  }
  return values;
}

}  // namespace

double Block::largest(const Joint& values) const {
  double most = 0;
  for (std::size_t j = first; j < last; ++j) most = std::max(most, std::abs(values[j])) + 0 * values[j];
  return most;
}

double Block::gap(const Joint& a, const Joint& b) const {
  double most = 0;
  for (std::size_t j = first; j < last; ++j) most = std::max(most, std::abs(a[j] - b[j])) + 0 * (a[j] - b[j]);
  return most;
}

Joint between(const Joint& a, const Joint& b, double share) {
  Joint point(a.size());
  for (std::size_t j = 0; j < a.size(); ++j) point[j] = a[j] + share * (b[j] - a[j]);
  return point;
}

Joint with_part(Joint point, const Joint& other, const Slice& player) {
  std::copy_n(&other[player.first], player.size(), &point[player.first]);
  return point;
}

Joint onto_hulls(const Space& space, Joint point) {
  return with_hulls(space, std::move(point), &AffineHull::nearest);
}

Joint along_hulls(const Space& space, Joint direction) {
  return with_hulls(space, std::move(direction), &AffineHull::along);
}

bool all_finite(std::span<const double> values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
}

GameOracle::GameOracle(const Game& game, std::function<void()> stop_check)
    : game_(game),
      stop_check_(std::move(stop_check)),
      moving_(all_moving(game.space(), 1)),
      in_(in_every_lane(game.space().centre())),
      out_(in_) {
  gradient(space().centre());
  measure_sets();
  for (const Block& block : blocks_) sizes_.resize(block.last, block.size);
  constexpr std::size_t kProbes = 2;
  Sequence random(1, Purpose::kSearch);
  probes_.assign(kProbes, Joint(in_.size()));
  for (Joint& direction : probes_) {
    for (double& entry : direction) {
      const double draw = random.uniform(-0.5, 0.5);
      entry = draw + std::copysign(0.5, draw);
    }
  }
  if (!exact_) measure_rounding();
}

void GameOracle::measure_rounding() {
  Sequence random(10, Purpose::kSearch);
  LaneVector points = in_;
  for (std::size_t lane = 0; lane < kLanes; ++lane) write_lane(random_inner_point(random).data(), lane, points);
  for (const Lanes& cost : costs_or_nan(game_, points, kLanes)) {
    const auto [low, high] = std::minmax_element(cost.data(), cost.data() + kLanes);
    const double share = 0x1p-52 * std::min(std::abs(*low), std::abs(*high)) / (*high - *low);
    if (std::isfinite(share)) cost_rounding_ = std::max(cost_rounding_, share);
  }
}

/// The inner ball may be far smaller than its set, so other sets are measured by projecting far points.
void GameOracle::measure_sets() {
  Sequence random(0, Purpose::kSearch);
  for (const Slice& i : space().players()) {
    const Set& set = *space().sets()[i.index];
    const std::vector<double>& centre = set.inner_ball().centre;
    if (const auto* box = dynamic_cast<const BoxSet*>(&set)) {
      for (std::size_t j = 0; j < i.size(); ++j) {
        blocks_.push_back(
            {i.first + j, i.first + j + 1, std::max(box->upper()[j] - centre[j], centre[j] - box->lower()[j])});
      }
      continue;
    }
    double size = set.inner_ball().radius;
    LaneVector far(i.size());
    LaneVector nearest = zero_lanes(i.size());
    for (double reach = 0; size > reach / 8;) {
      reach = 64 * size;
      for (std::size_t j = 0; j < kLanes * i.size(); ++j) {
        far[j / kLanes][j % kLanes] = centre[j / kLanes] + random.uniform(-reach, reach);
      }
      set.project(far, 1, nearest);
      for (std::size_t j = 0; j < kLanes * i.size(); ++j) {
        size = std::max(size, std::abs(nearest[j / kLanes][j % kLanes] - centre[j / kLanes]));
      }
    }
    blocks_.push_back({i.first, i.last, size});
  }
}

Joint GameOracle::gradient(const Joint& x) {
  stop_check_();
  write_lane(x.data(), 0, in_);
  const bool answered = answers([&] {
    exact_ = game_.gradients(in_, 1, out_);
    return true;
  });
  return answered ? lane_of(out_, 0) : Joint(x.size(), std::nan(""));
}

Derivatives GameOracle::derivatives(const Joint& x) {
  if (exact_) return {gradient(x), Joint(x.size())};
  stop_check_();
  Derivatives found;
  Joint point = x;
  for (const Derivative& derivative :
       derivatives_along(game_, axes_of(space().players(), {&point, 1}), kCarefulStep)) {
    found.values.push_back(derivative.value);
    found.error.push_back(derivative.error);
  }
  return found;
}

Joint GameOracle::pseudo_gradient(const Joint& x) { return exact_ ? gradient(x) : derivatives(x).values; }

Joint GameOracle::rough_pseudo_gradient(const Joint& x) {
  if (exact_) return gradient(x);
  stop_check_();
  Joint point = x;
  return rough_derivatives_along(game_, axes_of(space().players(), {&point, 1}));
}

Joint GameOracle::project(const Joint& target) {
  if (!all_finite(target)) return target;
  write_lane(target.data(), 0, in_);
  space().project(in_, moving_, out_);
  return lane_of(out_, 0);
}

Joint GameOracle::within_domain(const Joint& x) {
  return game_.solver_capabilities().bulk() != nullptr ? project(x) : onto_hulls(space(), x);
}

Joint GameOracle::random_point(Sequence& random) {
  Joint target = space().centre();
  for (const Block& block : blocks_) {
    for (std::size_t j = block.first; j < block.last; ++j) target[j] += block.size * random.uniform(-2, 2);
  }
  return project(target);
}

Joint GameOracle::random_inner_point(Sequence& random) {
  const Joint& centre = space().centre();
  Joint point = random_point(random);
  for (const Block& block : blocks_) {
    const double share = std::sqrt(random.uniform());
    for (std::size_t j = block.first; j < block.last; ++j)
      point[j] = centre[j] + share * (point[j] - centre[j]);
  }
  return point;
}

LaneVector sample_of(const Game& game) {
  Sequence random(31, Purpose::kSearch);
  GameOracle oracle(game);
  LaneVector x(game.space().dimension());
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    write_lane(oracle.random_inner_point(random).data(), lane, x);
  return x;
}

}  // namespace nashlag
