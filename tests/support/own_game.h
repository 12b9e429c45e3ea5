// A user's game, from functions.
#pragma once

#include <functional>
#include <numeric>

#include "nashlag/program.h"
#include "tests/support/check.h"

namespace nashlag::test {

using Action = std::span<const double>;
using ByPlayer = std::function<double(std::size_t, Action)>;

/// Each player has one coordinate, unless the game has no `slope`.
struct OwnGame : Game {
  OwnGame(std::vector<SetPtr> sets, ByPlayer cost_of, ByPlayer slope_of = {})
      : Game(std::move(sets)), pays(std::move(cost_of)), slope(std::move(slope_of)) {}

  double cost(std::size_t player, Action x) const override { return pays(player, x); }
  bool gradient(Action x, std::span<double> out) const override {
    for (std::size_t i = 0; i < out.size() && slope; ++i) out[i] = slope(i, x);
    return slope != nullptr;
  }
  std::optional<double> potential(Action x) const override {
    return phi ? std::optional(phi(x)) : std::nullopt;
  }

  ByPlayer pays;
  ByPlayer slope;
  std::function<double(Action)> phi;
};

inline std::vector<SetPtr> intervals(std::size_t players, double lower, double upper) {
  return {players, make_box({lower}, {upper})};
}

inline double total_of(Action x) { return std::accumulate(x.begin(), x.end(), 0.0); }

/// For a prize of 100, with bids in units of `unit` and costs in units of `money`.
inline OwnGame tullock(std::size_t players, double exponent, double upper = 100, double unit = 1,
                       double money = 1) {
  return {intervals(players, 0.01 * unit, upper * unit), [=](std::size_t i, Action x) {
            double all = 0;
            for (const double bid : x) all += std::pow(bid / unit, exponent);
            return money * (x[i] / unit - 100 * std::pow(x[i] / unit, exponent) / all);
          }};
}

/// A catalog in which the type "own" is this game.
inline Catalog catalog_with(const OwnGame& game) {
  Catalog catalog;
  catalog.add(GameType{"own", "", {}, [game](const Input&) { return std::make_unique<OwnGame>(game); }});
  return catalog;
}

}  // namespace nashlag::test
