#include "core/sets/chain.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace nashlag {
namespace {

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

/// Those of the reachable values, by slot, from which the later bands can still be met.
std::vector<Interval> viable_states(const Chain& chain, const std::vector<Interval>& reachable) {
  std::vector<Interval> viable(reachable.begin() + 1, reachable.end());
  for (std::size_t t = viable.size() - 1; t-- > 0 && chain.decay > 0;) {
    viable[t] = {std::max(viable[t].low, (viable[t + 1].low - chain.most) / chain.decay),
                 std::min(viable[t].high, viable[t + 1].high / chain.decay)};
  }
  return viable;
}

/// Of the set's bounding box.
std::vector<double> midpoint_of(const Chain& chain, const std::vector<Interval>& reachable,
                                const std::vector<Interval>& viable) {
  std::vector<double> midpoint(viable.size());
  for (std::size_t t = 0; t < viable.size(); ++t) {
    midpoint[t] = (std::max(0.0, viable[t].low - chain.decay * reachable[t].high) +
                   std::min(chain.most, viable[t].high - chain.decay * reachable[t].low)) /
                  2;
  }
  return midpoint;
}

/// For each slot, a line for each slot up to it from which no band is met.
std::vector<BandLine<double>> band_lines(const Chain& chain) {
  std::vector<BandLine<double>> lines;
  for (std::size_t t = 0; t < chain.low.size(); ++t) {
    for (std::size_t from = 0; from <= t; ++from) {
      double slope = 0;
      double carried = 1;
      for (std::size_t s = from; s <= t; ++s, carried *= chain.decay) slope += carried * carried;
      const double low = from == 0 ? 0 : carried * chain.low[from - 1];
      const double high = from == 0 ? 0 : carried * chain.high[from - 1];
      lines.push_back({1 / slope, (low - chain.low[t]) / slope, (low - chain.high[t]) / slope,
                       (high - chain.low[t]) / slope, (high - chain.high[t]) / slope});
    }
  }
  return lines;
}

/// What `read` gives for each of the chains.
template <class Read>
Lanes across(const std::array<ChainTask, kLanes>& chains, const Read& read) {
  Lanes values;
  for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] = std::invoke(read, chains[lane]);
  return values;
}

}  // namespace

ChainSet::ChainSet(Chain chain, const std::optional<Ball>& inner)
    : chain_(std::move(chain)), faces_(faces_of(chain_)) {
  const std::vector<Interval> reachable = reachable_states(chain_);
  viable_ = viable_states(chain_, reachable);
  double size = 0;
  for (const Interval& states : reachable) size = std::max(size, states.high);
  squared_size_ = size * size * static_cast<double>(chain_.low.size());
  if (chain_.low.size() <= kLongestShortChain) lines_ = band_lines(chain_);
  set_inner_ball(inner ? *inner : largest_ball(faces_, midpoint_of(chain_, reachable, viable_)),
                 chain_.low.size());
}

ChainTask ChainSet::task(std::size_t player, std::size_t first) const {
  return {{chain_.decay, chain_.most, 1e-29 * squared_size_, 16 * squared_size_, lines_.data(),
           chain_.low.data(), chain_.high.data(), player, first},
          viable_.data(),
          &faces_};
}

void ChainSet::project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const {
  const ChainTask alone = task(0, 0);
  project_chains({&alone, 1}, target, {&moving, 1}, x);
}

ChainGroup::ChainGroup(const std::array<const ChainSet*, kLanes>& chains) {
  std::ranges::transform(chains, members_.begin(), [](const ChainSet* chain) { return chain->task(0, 0); });
  const std::size_t slots = chains[0]->dimension();
  for (std::size_t t = 0; t < slots; ++t) {
    low_.push_back(across(members_, [&](const ChainTask& chain) { return chain.low[t]; }));
    high_.push_back(across(members_, [&](const ChainTask& chain) { return chain.high[t]; }));
  }
  using Line = BandLine<double>;
  for (std::size_t l = 0; slots <= kLongestShortChain && l < slots * (slots + 1) / 2; ++l) {
    const auto of = [&](double Line::*part) {
      return across(members_, [&](const ChainTask& chain) { return chain.lines[l].*part; });
    };
    lines_.push_back({of(&Line::inverse_slope), of(&Line::low_to_low), of(&Line::low_to_high),
                      of(&Line::high_to_low), of(&Line::high_to_high)});
  }
}

ChainGroupTask ChainGroup::task(std::size_t group, std::size_t first) const {
  return {{across(members_, &ChainTask::decay), across(members_, &ChainTask::most),
           across(members_, &ChainTask::squared_tolerance), across(members_, &ChainTask::squared_reach),
           lines_.data(), low_.data(), high_.data(), group, first},
          members_.data()};
}

}  // namespace nashlag
