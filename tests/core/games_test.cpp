#include <numeric>
#include <regex>

#include "core/games/thermal.h"
#include "core/random/streams.h"
#include "experiments/common/files.h"
#include "experiments/common/json.h"
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const std::vector<std::string> kEveryKindOfGame = {
    R"("thermal20.json")",
    R"("cournot10.json")",
    R"("oligopoly5.json")",
    R"("kelly4.json")",
    R"("mixed-sets.json")",
    R"("log-quadratic.json")",
    R"("skew.json")",
    R"({"type": "thermal-random", "buildings": 5, "slots": 11, "seed": 4})",
    R"({"type": "thermal-random", "buildings": 3, "slots": 1})",
    R"({"type": "quadratic-random", "players": 3, "dimension": 2, "rotation": 2, "set": "ball"})",
    R"({"type": "quadratic-random", "players": 1, "dimension": 1, "set": "simplex"})",
    R"({"type": "thermal-random", "buildings": 4, "slots": 3, "smoothing": 200})",
    R"({"type": "quadratic", "matrix": [[2, 1], [1, 3]], "offset": [1, -1], "sets": [{"type": "simplex", "dimension": 1}, {"type": "ball", "centre": [0], "radius": 2}]})"};

Numbers point_near_centre(const Space& space) {
  Sequence random(5, Purpose::kInstance);
  Numbers x = space.centre();
  for (const Slice& i : space.players()) {
    for (std::size_t j = i.first; j < i.last; ++j)
      x[j] += random.uniform(-0.2, 0.2) * space.sets()[i.index]->inner_ball().radius;
  }
  return x;
}

double derivative_along(std::size_t j, Numbers x, const std::function<double(const Numbers&)>& function) {
  constexpr double kStep = 1e-5;
  x[j] += kStep;
  const double above = function(x);
  x[j] -= 2 * kStep;
  return (above - function(x)) / (2 * kStep);
}

TEST_CASE("F is the gradient of each player's cost, and of the potential") {
  for (const std::string& json : kEveryKindOfGame) {
    CAPTURE(json);
    const auto game = game_of(json);
    const Numbers x = point_near_centre(game->space());
    Numbers pseudo_gradient(x.size());
    REQUIRE(game->gradient(x, pseudo_gradient));
    Numbers of_costs;
    Numbers of_potential;
    for (const Slice& i : game->space().players()) {
      for (std::size_t j = i.first; j < i.last; ++j) {
        of_costs.push_back(derivative_along(j, x, [&](const Numbers& y) { return game->cost(i.index, y); }));
        of_potential.push_back(
            derivative_along(j, x, [&](const Numbers& y) { return game->potential(y).value_or(0); }));
      }
    }
    CHECK(largest_gap(pseudo_gradient, of_costs) < 1e-6);
    if (game->potential(x)) CHECK(largest_gap(pseudo_gradient, of_potential) < 1e-6);
  }
}

/// The paper's formula, with its factorials.
double plain_thermal_cost(const Input& game, std::size_t player, const Numbers& x) {
  const Numbers price = game["energy_price"].numbers();
  const std::vector<Input> buildings = game["buildings"].items();
  const double smoothing = game["smoothing"].number();
  const auto peak = [&](const Numbers& members) {
    double sum = 0;
    for (std::size_t t = 0; t < price.size(); ++t) {
      double load = 0;
      for (const double i : members) load += x[static_cast<std::size_t>(i) * price.size() + t];
      sum += std::exp(smoothing * load);
    }
    return std::log(sum) / smoothing;
  };
  double cost = 0;
  for (std::size_t t = 0; t < price.size(); ++t) {
    const double own = x[player * price.size() + t];
    cost += price[t] * own + buildings[player]["lambda"].numbers()[t] * own * own;
  }
  for (const Input& clique : game["cliques"].items()) {
    Numbers others = clique.numbers();
    const auto size = static_cast<double>(others.size());
    const auto all = static_cast<double>(buildings.size());
    if (std::erase(others, static_cast<double>(player)) == 0) continue;
    cost += game["peak_price"].number() * std::tgamma(size) * std::tgamma(all - size + 1) /
            std::tgamma(all + 1) * (peak(clique.numbers()) - peak(others));
  }
  return cost;
}

TEST_CASE("thermal costs follow the paper's formula") {
  // The last smoothing is too sharp for products over a clique.
  for (const auto& [name, smoothing] :
       {std::pair("thermal20.json", "2.0"), {"thermal20x24.json", "2.0"}, {"thermal20.json", "20"}}) {
    const std::string text =
        std::regex_replace(read_bytes(kGames / name), std::regex(R"("smoothing": [0-9.]+)"),
                           std::string(R"("smoothing": )") + smoothing);
    CAPTURE(name, smoothing);
    const Value file = parse_json(text, name);
    const Input input(file, name);
    const auto game = game_of(text);
    const Numbers x = point_near_centre(game->space());
    on_every_target([&] {
      for (std::size_t i = 0; i < 20; ++i)
        CHECK(std::abs(game->cost(i, x) - plain_thermal_cost(input, i, x)) < 1e-11);
    });
  }
  CHECK(std::abs(shapley_weight(2000, 3) * 3 * 1'331'334'000 - 1) < 1e-14);
}

TEST_CASE("a building whose input cools has the set of its mirror image") {
  const auto game = game_of(
      R"({"type": "thermal", "energy_price": [1, 2], "peak_price": 0, "smoothing": 1, "cliques": [], "buildings": [
    {"a": 0.5, "b": -2, "c": 1, "r0": 8, "y_min": [0, -2], "y_max": [2, 0], "x_max": 5, "lambda": 0.1}]})");
  // y_0 = 4 - 2 x_0 and y_1 = 2 - x_0 - 2 x_1, and both must come down to y_max.
  CHECK(largest_gap(only_equilibrium(*game).point, {1, 0.5}) < 1e-9);
}

TEST_CASE("the solver certifies every kind of game") {
  for (const std::string& json : kEveryKindOfGame) {
    CAPTURE(json);
    const auto game = game_of(json);
    const Numbers x = only_equilibrium(*game).point;
    Numbers step(x.size());
    game->gradient(x, step);
    for (const Slice& i : game->space().players()) {
      Numbers moved;
      for (std::size_t j = i.first; j < i.last; ++j) moved.push_back(x[j] - step[j]);
      CHECK(largest_gap(projected(*game->space().sets()[i.index], moved),
                        {&x[i.first], &x[i.first] + i.size()}) <= 1e-10);
    }
  }
}

TEST_CASE("the solver meets the known equilibria") {
  const Equilibrium thermal = only_equilibrium(*game_of(R"("thermal20.json")"));
  CHECK(std::abs(std::sqrt(std::inner_product(thermal.point.begin(), thermal.point.end(), thermal.point.begin(),
                                              0.0)) -
                 22.282600011352) < 1e-10);
  CHECK(std::abs(thermal.potential.value_or(0) - 304.668686527138) < 1e-10);
  const Equilibrium firms = only_equilibrium(*game_of(R"("oligopoly5.json")"));
  CHECK(
      largest_gap(
          firms.point,
          read_study(kGames / "../studies/five-firms.json", {}, builtins()).question.claims.at(0).equilibrium) <
      1e-5);
  CHECK_FALSE(firms.potential);
}

TEST_CASE("the shipped log-quadratic game is not monotone") {
  const auto game = game_of(R"("log-quadratic.json")");
  Numbers near(4);
  Numbers far(4);
  game->gradient(Numbers{1, -1.5, 1, 2.5}, near);
  game->gradient(Numbers{-3, -1.5, 1, 2.5}, far);
  CHECK((near[0] - far[0]) * (1 - -3) < -1);
}

TEST_CASE("a random quadratic game has the condition that was asked for, and its seed selects it") {
  const auto jacobian = [](const std::string& keys) {
    const auto game =
        game_of(R"({"type": "quadratic-random", "players": 2, "dimension": 1, "condition": 25, )" + keys + "}");
    LaneVector x(2, Lanes(0));
    x[0][1] = x[1][2] = 1;
    LaneVector f(2);
    game->gradients(x, kLanes, f);
    return Numbers{f[0][1] - f[0][0], f[0][2] - f[0][0], f[1][1] - f[1][0], f[1][2] - f[1][0]};
  };
  const Numbers m = jacobian(R"("seed": 3, "rotation": 2)");
  const double coupling = (m[1] + m[2]) / 2;
  CHECK(largest_gap({m[0] + m[3], m[0] * m[3] - coupling * coupling}, {1.04, 0.04}) < 1e-12);
  CHECK(std::abs(m[1] - m[2]) > 0.01);
  CHECK(m == jacobian(R"("seed": 3, "rotation": 2)"));
  CHECK(m != jacobian(R"("seed": 4, "rotation": 2)"));
}

TEST_CASE("a cost may ask another game for its costs") {
  const OwnGame inner(intervals(40, 0, 1), [](std::size_t i, Action x) { return x[i] + 1; });
  const OwnGame outer(intervals(2, 0, 1), [&](std::size_t i, Action x) {
    LaneVector costs(40);
    inner.costs(in_every_lane(Numbers(40, 9)), 1, costs);
    return costs[0][0] * x[i];
  });
  LaneVector costs(2);
  outer.costs(in_every_lane(Numbers{0.25, 0.5}), 2, costs);
  CHECK(lane_of(costs, 1) == Numbers{2.5, 5});
}

}  // namespace
}  // namespace nashlag::test
