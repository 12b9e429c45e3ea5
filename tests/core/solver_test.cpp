#include <fmt/ranges.h>

#include <set>

#include "core/random/streams.h"
#include "core/solver/certificate.h"
#include "core/solver/extrapolation.h"
#include "core/solver/stationary.h"
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const Numbers kUnits = {1e-14, 1e-7, 1, 3e5, 1e12};

double relative_gap(const Numbers& found, const Numbers& right) {
  Numbers ratios;
  for (std::size_t j = 0; j < found.size(); ++j) ratios.push_back(found[j] / right.at(j));
  return largest_gap(ratios, Numbers(right.size(), 1));
}

std::shared_ptr<const Game> faulty_input(const std::string& name) {
  return game_of('"' + (kFaults / name).string() + '"');
}

/// Rounded to six decimals, and in any order.
std::set<Numbers> points_of(const Solution& solution) {
  std::set<Numbers> points;
  for (Equilibrium equilibrium : solution.equilibria) {
    for (double& x : equilibrium.point) x = std::round(1e6 * x) / 1e6;
    points.insert(equilibrium.point);
  }
  CHECK(points.size() == solution.equilibria.size());
  return points;
}

TEST_CASE("markets in watts, in small costs and in large ones are solved") {
  const Numbers market = {317.0 / 12, 269.0 / 12, 17.75};
  CHECK(relative_gap(only_equilibrium(*faulty_input("05a-watts.json")).point,
                     {1e9 * market[0], 1e9 * market[1], 1e9 * market[2]}) < 1e-12);
  CHECK(relative_gap(only_equilibrium(*faulty_input("05b-small-costs.json")).point, {0.625, 0.425, 0.225}) <
        1e-12);
  CHECK(relative_gap(only_equilibrium(*faulty_input("05c-large-costs.json")).point, market) < 1e-12);
}

TEST_CASE("each player may count its action and its cost in units of its own") {
  // At (1; 0.6, 0.8; 0.25, 0.5), each player presses on its boundary: a side, the sphere and x + 1.5 y <= 1.
  const Numbers right = {1, 0.6, 0.8, 0.25, 0.5};
  const Numbers pressure = {-0.3, -0.6, -0.8, -0.2, -0.3};
  const std::vector<std::size_t> owner = {0, 1, 1, 2, 2};
  const std::vector<Numbers> matrix = {
      {2, 1, 0, -1, 0}, {-1, 1, 0.5, 0, 1}, {0.2, 0.5, 1, 1, 0}, {1, 0, -1, 0.3, 0}, {0, -1, 0, 0, 0.1}};
  Sequence random(1, Purpose::kInstance);
  for (int trial = 0; trial < 30; ++trial) {
    Numbers unit, money, offset, scaled;
    for (int i = 0; i < 3; ++i) {
      unit.push_back(kUnits[random.below(kUnits.size())]);
      money.push_back(kUnits[random.below(kUnits.size())]);
    }
    std::vector<std::string> rows;
    for (std::size_t j = 0; j < 5; ++j) {
      const double factor = money[owner[j]] / unit[owner[j]];
      Numbers row;
      for (std::size_t k = 0; k < 5; ++k) row.push_back(factor / unit[owner[k]] * matrix[j][k]);
      rows.push_back(fmt::format("[{}]", fmt::join(row, ",")));
      offset.push_back(factor *
                       (pressure[j] - std::inner_product(right.begin(), right.end(), matrix[j].begin(), 0.0)));
      scaled.push_back(right[j] * unit[owner[j]]);
    }
    const std::string json = fmt::format(
        R"({{"type": "quadratic", "matrix": [{}], "offset": [{}], "sets": [{{"type": "box", "lower": [0], "upper": [{}]}},
        {{"type": "ball", "centre": [0, 0], "radius": {}}}, {{"type": "polytope", "rows": [[-1, 0], [0, -1], [1, 1.5]], "bounds": [0, 0, {}]}}]}})",
        fmt::join(rows, ","), fmt::join(offset, ","), unit[0], unit[1], unit[2]);
    CAPTURE(json);
    CHECK(relative_gap(only_equilibrium(*game_of(json)).point, scaled) < 1e-10);
  }
}

TEST_CASE("a game without a gradient is solved in any units, and inside bounds that are far too wide") {
  for (const double unit : kUnits) {
    for (const double money : {1e-14, 1.0, 1e12}) {
      CAPTURE(unit, money);
      CHECK(relative_gap(only_equilibrium(tullock(3, 1, 100, unit, money)).point,
                         Numbers(3, 200.0 / 9 * unit)) < 1e-9);
    }
  }
  CHECK(relative_gap(only_equilibrium(tullock(3, 1, 1e7)).point, Numbers(3, 200.0 / 9)) < 1e-9);
  const auto wide =
      game_of(R"({"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.5], "capacity": [1e14, 1]})");
  CHECK(relative_gap(only_equilibrium(*wide).point, {0.7, 0.4}) < 1e-12);
}

TEST_CASE("a building in other units has the same equilibrium") {
  const auto building = [](double unit, double money) {
    return only_equilibrium(
               *game_of(fmt::format(
                   R"({{"type": "thermal", "energy_price": [{0}, {1}, {0}], "peak_price": {1}, "smoothing": {2}, "cliques": [[0]], "buildings": [
        {{"a": 0.8, "b": {2}, "y_min": [1, 3, 3], "y_max": 6, "x_max": {3}, "lambda": {4}}}]}})",
                   money / unit, 2 * money / unit, 1 / unit, 5 * unit, 0.1 * money / unit / unit)))
        .point;
  };
  const Numbers plain = building(1, 1);
  for (const double unit : kUnits) {
    CAPTURE(unit);
    CHECK(relative_gap(building(unit, 1e-3 / unit), {plain[0] * unit, plain[1] * unit, plain[2] * unit}) <
          1e-10);
  }
}

TEST_CASE("a stationary point from which a player would deviate is no equilibrium") {
  for (const double money : {1e-14, 1.0, 1e12}) {
    const Solution solution = solve_game(tullock(2, 3, 100, 1, money));
    CHECK(solution.equilibria.empty());
    CHECK(std::abs(solution.rejected_gain.value_or(0) / money - 24.99) < 1e-6);
    check_holds(solution.why_none,
                {"no equilibrium could be certified", "(75, 75) is stationary", "playing (0.01)"});
  }
  const Equilibrium fair = only_equilibrium(tullock(2, 1.5));
  CHECK(relative_gap(fair.point, {37.5, 37.5}) < 1e-9);
  CHECK(fair.gain < 1e-10);
}

TEST_CASE("a contest that allows bids of 0 has no equilibrium there") {
  const auto contest = [](double exponent, double reserve) {
    return OwnGame(intervals(2, 0, 100), [=](std::size_t i, Action x) {
      return x[i] -
             100 * std::pow(x[i], exponent) / (std::pow(x[0], exponent) + std::pow(x[1], exponent) + reserve);
    });
  };
  CHECK(relative_gap(only_equilibrium(contest(1, 0)).point, {25, 25}) < 1e-9);
  for (const double reserve : {0.0, 1e-12}) {
    const Solution solution = solve_game(contest(3, reserve));
    CHECK(solution.equilibria.empty());
    CHECK(std::abs(solution.rejected_gain.value_or(0) - 25) < 1e-6);
  }
}

TEST_CASE("a local minimum gives way to a narrow deeper one, and a maximum to both ends") {
  const OwnGame wells(intervals(1, 0, 1), [](std::size_t, Action x) {
    return std::pow(x[0] - 0.5, 2) - std::exp(-std::pow((x[0] - 0.93) / 0.01, 2));
  });
  CHECK(std::abs(only_equilibrium(wells).point[0] - 0.93) < 1e-4);
  const OwnGame hill(intervals(1, -1, 1), [](std::size_t, Action x) { return -x[0] * x[0]; });
  CHECK(points_of(solve_game(hill)) == std::set<Numbers>{{-1}, {1}});
}

TEST_CASE("several equilibria are all listed, the unstable one last") {
  const Solution centred = solve_game(*faulty_input("11-coordination.json"));
  CHECK(points_of(centred) == std::set<Numbers>{{0, 0}, {0.5, 0.5}, {1, 1}});
  CHECK(centred.equilibria.back().point == Numbers{0.5, 0.5});
  CHECK_FALSE(centred.continuum);
  const OwnGame askew(intervals(2, 0, 1), [](std::size_t i, Action x) {
    return x[i] * (0.3 + 0.4 * static_cast<double>(i) - 2 * x[1 - i]);
  });
  CHECK(points_of(solve_game(askew)) == std::set<Numbers>{{0, 0}, {0.35, 0.15}, {1, 1}});
  const OwnGame crowd(intervals(40, 0, 1),
                      [](std::size_t i, Action x) { return x[i] * (0.9 - (total_of(x) - x[i]) / 39); });
  const std::set<Numbers> ends = points_of(solve_game(crowd));
  CHECK(ends.contains(Numbers(40, 0)));
  CHECK(ends.contains(Numbers(40, 1)));
}

TEST_CASE("a continuum of equilibria is told from one flat minimum") {
  const OwnGame line(intervals(2, 0, 1), [](std::size_t, Action x) { return std::pow(x[0] + x[1] - 1, 2); });
  const OwnGame curve(intervals(2, 0.1, 1),
                      [](std::size_t, Action x) { return std::pow(x[0] * x[1] - 0.3, 2); });
  CHECK(solve_game(line).continuum);
  CHECK(solve_game(curve).continuum);
  const OwnGame flat(
      intervals(1, 0, 1), [](std::size_t, Action x) { return std::pow(x[0] - 0.3, 4); },
      [](std::size_t, Action x) { return 4 * std::pow(x[0] - 0.3, 3); });
  CHECK(std::abs(only_equilibrium(flat).point[0] - 0.3) < 1e-7);
}

TEST_CASE("an equilibrium at 0 is exactly 0, and a small one is not") {
  const auto chase = [](double at) {
    return OwnGame(intervals(2, -1, 2), [at](std::size_t i, Action x) {
      return 5 + std::exp(x[i] - at) - x[i] + (i == 0 ? x[1] - at : at - x[0]) * x[i];
    });
  };
  CHECK(only_equilibrium(chase(0)).point == Numbers{0, 0});
  CHECK(relative_gap(only_equilibrium(chase(1e-4)).point, {1e-4, 1e-4}) < 1e-7);
}

TEST_CASE("costs that are undefined outside the set, or have no slope at its edge, are solved") {
  const OwnGame entropy(intervals(2, 0, 1),
                        [](std::size_t i, Action x) { return x[i] * (std::log(x[i]) + 2); });
  CHECK(relative_gap(only_equilibrium(entropy).point, Numbers(2, std::exp(-3))) < 1e-9);
  const OwnGame guarded(intervals(1, 0, 1), [](std::size_t, Action x) {
    if (x[0] > 1) throw std::domain_error("outside");
    return std::pow(x[0] - 2, 2);
  });
  CHECK(only_equilibrium(guarded).point == Numbers{1});
}

TEST_CASE("an equilibrium on a kink of a user's code is found, with or without its gradient") {
  const auto cost = [](std::size_t, Action x) { return std::abs(x[0] - 0.3) + x[0] / 2; };
  for (const ByPlayer& slope :
       {ByPlayer([](std::size_t, Action x) { return x[0] < 0.3 ? -0.5 : 1.5; }), ByPlayer()}) {
    const Solution solution = solve_game(OwnGame(intervals(1, 0, 1), cost, slope));
    CHECK(points_of(solution) == std::set<Numbers>{{0.3}});
    CHECK((solution.on_kink && !solution.proven));
  }
}

TEST_CASE("a large constant in a cost without a gradient is no obstacle, until rounding hides the slope") {
  const auto market = [](double constant) {
    return OwnGame(intervals(3, 0, 1), [=](std::size_t i, Action x) {
      return constant + x[i] * (0.2 + 0.2 * static_cast<double>(i) - 2 + total_of(x));
    });
  };
  for (const double constant : {1e4, 1e6, 1e8, -1e8}) {
    CAPTURE(constant);
    CHECK(largest_gap(only_equilibrium(market(constant)).point, {0.6, 0.4, 0.2}) < 1e-5);
  }
  check_holds(solve_game(market(1e13)).why_none, {"needs a `gradient`"});
}

TEST_CASE("equilibria on kinks, at the tip of a norm, on vertices and on plateaus are found and proven") {
  const auto solved = [](const char* name) {
    Solution solution = solve_game(*faulty_input(name));
    CAPTURE(name);
    CHECK((solution.proven && !solution.complete));
    return solution;
  };
  const Solution weakest = solved("16-weakest-link.json");
  CHECK((weakest.continuum && weakest.on_kink && points_of(weakest).contains({7, 7, 7})));
  for (const Numbers& point : points_of(weakest)) CHECK(point == Numbers(3, point[0]));
  const Solution norm = solved("18-norm-kink.json");
  CHECK((norm.has_one() && norm.equilibria.at(0).point == Numbers{1, 1, 4, 2}));
  CHECK(points_of(solved("19-strict-missed.json")) ==
        std::set<Numbers>{{1, 0, 0, 0, 1}, {0, 1, 0, 1, 0}, {0.25, 0.75, 0, 0.727273, 0.272727}});
  const Solution plateau = solved("20-saturated-corner.json");
  CHECK(points_of(plateau) == std::set<Numbers>{{0.333333, 0.333333}, {1, 1}});
  CHECK_FALSE(plateau.continuum);
}

TEST_CASE("in a game of double wells, each coordinate ends in its deeper well") {
  const auto typed = faulty_input("21-double-wells.json");
  const OwnGame own(typed->space().sets(), [&](std::size_t i, Action x) { return typed->cost(i, x); });
  for (const Game* game : std::array<const Game*, 2>{typed.get(), &own}) {
    const Solution solution = solve_game(*game);
    CHECK(solution.proven == (game != &own));
    REQUIRE(!solution.equilibria.empty());
    for (const Equilibrium& equilibrium : solution.equilibria) {
      for (std::size_t j = 0; j < 15; ++j) {
        Numbers mirrored = equilibrium.point;
        mirrored[j] = -mirrored[j];
        CHECK(game->cost(j / 3, mirrored) > game->cost(j / 3, equilibrium.point));
      }
    }
  }
}

TEST_CASE("a large cost that only the others control hides no gain") {
  const Solution solution = solve_game(
      *game_of(R"json({"type": "formula", "players": 2, "sets": {"type": "box", "lower": [-2], "upper": [2]},
      "cost": "(x[i]**2 - 1)**2 + 0.001 * x[i] + 1e8 * x[1 - i]"})json"));
  CHECK(points_of(solution) == std::set<Numbers>{{-1.000125, -1.000125}});
}

TEST_CASE("a valley that only two moves together reach is found") {
  // Each coordinate is best at 0 or 1. Raising one costs 0.1, and raising both of the last two saves 0.1.
  const OwnGame game({make_box(Numbers(16, -0.2), Numbers(16, 1.2))}, [](std::size_t, Action y) {
    double cost = -0.3 * y[14] * y[15];
    for (std::size_t j = 0; j < y.size(); ++j) cost += 20 * std::pow(y[j] * (y[j] - 1), 2) + 0.1 * y[j];
    return cost;
  });
  GameOracle oracle(game);
  const Deviation found = best_deviation(oracle, newton_from(oracle, Numbers(16)).point, {true, false});
  CHECK(std::abs(found.gain - 0.1) < 0.01);
}

TEST_CASE("extrapolation finds the limit of a linear iteration, also with more points than it needs") {
  std::vector<Joint> path = {{5, -3, 2}};
  while (path.size() < 10) {
    const Joint x = path.back();
    path.push_back({1 + 0.9 * (x[0] - 1) + 0.1 * (x[1] - 4), 4 + 0.8 * (x[1] - 4), 2});
  }
  CHECK(largest_gap(limit_of(path, {1, 10, 1}), {1, 4, 2}) < 1e-9);
  CHECK(limit_of(std::vector<Joint>(4, {1, 2}), {1, 1}) == Joint{1, 2});
}

}  // namespace
}  // namespace nashlag::test
