#include "core/sets/chain.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace nashlag {
namespace {

struct Interval {
  double low;
  double high;
};

Halfspaces faces_of(const Chain& chain) {
  const std::size_t n = chain.low.size();
  Halfspaces faces{.dimension = n};
  const auto add_band = [&](std::vector<double> row, double low, double high) {
    faces.add(row, high);
    for (double& entry : row) entry = -entry;
    faces.add(row, -low);
  };
  std::vector<double> response(n);
  for (std::size_t t = 0; t < n; ++t) {
    std::vector<double> unit(n);
    unit[t] = 1;
    add_band(unit, 0, chain.most);
    for (double& entry : response) entry *= chain.decay;
    response[t] = 1;
    add_band(response, chain.low[t], chain.high[t]);
  }
  return faces;
}

/// The values of z that the slots so far allow, starting with the state before the first slot.
std::vector<Interval> reachable_states(const Chain& chain) {
  std::vector<Interval> states = {{0, 0}};
  for (std::size_t t = 0; t < chain.low.size(); ++t) {
    const Interval next = {std::max(chain.low[t], chain.decay * states[t].low),
                           std::min(chain.high[t], chain.decay * states[t].high + chain.most)};
    if (!(next.low < next.high)) {
      throw std::invalid_argument(
          fmt::format("the set {}: no input from 0 to x_max keeps slot {} strictly between y_min and y_max",
                      next.low == next.high ? "has no interior" : "is empty", t));
    }
    states.push_back(next);
  }
  return states;
}

std::vector<double> midpoint_of(const Chain& chain, const std::vector<Interval>& reachable) {
  std::vector<double> midpoint(chain.low.size());
  Interval viable = reachable.back();
  for (std::size_t t = midpoint.size(); t-- > 0;) {
    const Interval& before = reachable[t];
    midpoint[t] = (std::max(0.0, viable.low - chain.decay * before.high) +
                   std::min(chain.most, viable.high - chain.decay * before.low)) /
                  2;
    viable = chain.decay == 0 ? before
                              : Interval{std::max(before.low, (viable.low - chain.most) / chain.decay),
                                         std::min(before.high, viable.high / chain.decay)};
  }
  return midpoint;
}

}  // namespace

ChainSet::ChainSet(Chain chain, const std::optional<Ball>& inner)
    : chain_(std::move(chain)), faces_(faces_of(chain_)) {
  const std::vector<Interval> reachable = reachable_states(chain_);
  double size = 0;
  for (const Interval& states : reachable) size = std::max(size, states.high);
  squared_tolerance_ = 1e-29 * size * size * static_cast<double>(chain_.low.size());
  set_inner_ball(inner ? *inner : largest_ball(faces_, midpoint_of(chain_, reachable)), chain_.low.size());
}

void ChainSet::project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const {
  const ChainTask task = {this, 0, 0};
  project_chains({&task, 1}, target, {&moving, 1}, x);
}

}  // namespace nashlag
