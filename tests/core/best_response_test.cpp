#include "core/solver/best_response.h"

#include "core/game/oracle.h"
#include "core/solver/social_optimum.h"
#include "tests/support/formulas.h"
#include "tests/support/own_game.h"

namespace nashlag::test {
namespace {

std::string one_player(const std::string& cost, const std::string& set) {
  return fmt::format(
      R"({{"type": "formula", "players": 1, "define": {{"y": "x[0]"}}, "cost": "{}", "sets": {}}})", cost, set);
}

constexpr const char* kCube = R"({"type": "box", "lower": [0, 0, 0], "upper": [1, 1, 1]})";

Minimum response_of(const Game& game) {
  const LaneVector x = in_every_lane(game.space().centre());
  return BestResponses(game, x, 1)
      .of(game.space().players()[0], x, effort_for(Care::kMeasure, game.space().players().size()), 1e-13);
}

OwnGame as_black_box(const std::shared_ptr<const Game>& game) {
  return {game->space().sets(), [game](std::size_t i, Action x) { return game->cost(i, x); }};
}

TEST_CASE("the best response to a linear or convex cost is exact, on kinks too, with or without its formula") {
  const std::string ball = R"({"type": "ball", "centre": [0, 0, 0], "radius": 2})";
  const std::string mixed = R"({"type": "simplex", "dimension": 3, "total": 1})";
  const std::string cut =
      R"({"type": "polytope", "rows": [[-1, 0, 0], [0, -1, 0], [0, 0, -1], [1, 2, 4]], "bounds": [0, 0, 0, 4]})";
  const std::vector<std::tuple<std::string, std::string, double>> cases = {
      {"y[0] - 2 * y[1] + 2 * y[2]", ball, -6},
      {"1 + 1e-7 * y[0] + y[1] + y[2] + y[0]", mixed, 2},
      {"-y[0] - 2.00001 * y[1] - y[2]", cut, -4.00002},
      {"(y[0] - 0.7)**2 + (y[1] - 0.9)**2 + 2 * abs(y[0] - y[1]) + y[2]", kCube, 0.02},
      {"3 * sqrt(sum((v - 0.2)**2 for v in y)) + y[0]", kCube, 0.2},
      {"max(y[0], 2 * y[1], 4 * y[2])", mixed, 4.0 / 7},
      {"1e4 * (y[0] - y[1])**2 + (y[0] + y[1] - 0.4)**2 + 1e-3 * (y[2] - 0.9)**2", kCube, 0},
      {"log(sum(exp(5 * v) for v in y))", mixed, std::log(3) + 5.0 / 3},
      {"y[0]**2 + y[1]**2 - 1.9 * y[0] * y[1] - sqrt(y[2])", kCube, -1}};
  for (const auto& [cost, set, least] : cases) {
    CAPTURE(cost);
    const auto game = game_of(one_player(cost, set));
    const Minimum found = response_of(*game);
    CHECK(std::abs(found.best.value[0] - least) < 2e-9);
    CHECK(found.convex[0] > 0);
    CHECK(found.proven[0] > 0);
    const Minimum searched = response_of(as_black_box(game));
    CHECK(std::abs(searched.best.value[0] - least) < 1e-6);
    CHECK(searched.proven[0] == 0);
  }
}

TEST_CASE("no cost that is not convex passes for one") {
  for (const char* cost :
       {"y[0]**2 + y[1]**2 - 2.001 * y[0] * y[1]", "1e-9 * y[0] * y[1] + y[2]**2", "-abs(y[0] - 0.5)",
        "sqrt(y[0] + 1)", "(y[0]**2 - 0.5)**2", "log(exp(y[0]) - 0.5)", "1 / (1 + y[0]**2)", "min(y[0], y[1])",
        "sin(y[0])", "-1 / (1 + y[0])", "(y[0] + 1)**0.7", "tanh(y[0])"}) {
    CAPTURE(cost);
    CHECK(response_of(*game_of(one_player(cost, kCube))).convex[0] == 0);
  }
}

TEST_CASE("branch and bound finds a well that no sample would meet, and proves it the deepest") {
  for (const std::string set : {kCube, R"({"type": "ball", "centre": [0.5, 0.5, 0.5], "radius": 0.7})"}) {
    const auto game =
        game_of(one_player("sum((v - 0.5)**2 for v in y) - exp(-1e6 * sum((v - 0.81)**2 for v in y))", set));
    const Solution solution = solve_game(*game);
    REQUIRE(solution.has_one());
    CHECK(largest_gap(solution.equilibria[0].point, Numbers(3, 0.81)) < 1e-6);
    CHECK(solution.proven);
  }
}

TEST_CASE("an enclosure holds the values and slopes of every point in its box") {
  const auto game =
      game_of(one_player("sin(7 * y[0]) * cos(3 * y[1]) + tanh(y[0] - y[2]) / (1 + y[1]) + (y[0] + 0.1)**y[2] "
                         "- log(1 + y[1]**3) + "
                         "abs(y[0] - y[1]) * min(y[2], 0.5) - sqrt(y[1] + y[2]) + exp(-y[0])",
                         kCube));
  const std::shared_ptr<Objective> objective = social_cost_of(*game);
  Sequence random(1, Purpose::kInstance);
  LaneVector x(3);
  LaneVector slopes(3);
  for (int trial = 0; trial < 500; ++trial) {
    std::vector<Interval> box;
    for (Lanes& coordinate : x) {
      const double low = random.uniform();
      box.push_back({low, low + (1 - low) * std::pow(random.uniform(), 4)});
      coordinate = random.uniform(low, box.back().high);
    }
    const Enclosure enclosure = objective->enclose(0, box);
    const double value = objective->value(x, slopes)[0];
    REQUIRE((enclosure.value.low <= value && value <= enclosure.value.high));
    for (std::size_t j = 0; j < 3; ++j)
      REQUIRE((enclosure.gradient.at(j).low <= slopes[j][0] && slopes[j][0] <= enclosure.gradient[j].high));
  }
}

TEST_CASE("each game's own objectives are its costs and their slopes") {
  const std::string extreme =
      R"({"type": "thermal", "energy_price": [1, 2], "peak_price": 3, "smoothing": 400, "cliques": [[0, 1]],
      "buildings": [{"a": 0.8, "b": 1, "y_min": 1, "y_max": 4, "x_max": 5, "lambda": 0.1},
                    {"a": 0.9, "b": 1, "y_min": 1, "y_max": 4, "x_max": 5, "lambda": 0.2}]})";
  for (const std::string json :
       {R"("thermal20.json")", R"("cournot10.json")", R"("kelly4.json")", R"("oligopoly5.json")",
        R"("mixed-sets.json")", R"("network-cournot.json")", R"("tullock.json")", extreme.c_str()}) {
    CAPTURE(json);
    const auto game = game_of(json);
    const OwnGame plain = as_black_box(game);
    GameOracle oracle(*game);
    Sequence random(2, Purpose::kInstance);
    const LaneVector a = in_every_lane(oracle.random_inner_point(random));
    const LaneVector b = in_every_lane(oracle.random_inner_point(random));
    const Profiles profiles{{a, b}, {0.25, 0.75}, 1};
    const auto check_alike = [](Objective& own, Objective& by_differences, ConstLaneSpan y) {
      LaneVector ours(y.size());
      LaneVector theirs(y.size());
      const double value = by_differences.value(y, theirs)[0];
      CHECK(std::abs(own.value(y, ours)[0] - value) < 1e-12 * (1 + std::abs(value)));
      CHECK(largest_gap(lane_of(ours, 0), lane_of(theirs, 0)) < 1e-4 * (1 + std::sqrt(dot(ours, ours)[0])));
    };
    const auto own = deviations_of(*game, profiles);
    const auto differences = deviations_of(plain, profiles);
    for (const std::size_t player : {1, 1, 0}) {
      const Slice& i = game->space().players()[player];
      check_alike(*own->own_cost(i), *differences->own_cost(i), ConstLaneSpan(b).subspan(i.first, i.size()));
    }
    check_alike(*social_cost_of(*game), *social_cost_of(plain), a);
  }
}

TEST_CASE("the social optimum of a market is the cheapest firm's monopoly, however the game is given") {
  // The price is 2 - total, and the unit costs are 0.2 and 0.4. The monopoly sells 0.9, and earns 0.81.
  const auto built_in =
      game_of(R"({"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4], "capacity": 1})");
  const auto typed =
      game_of(R"json({"type": "formula", "players": 2, "sets": {"type": "box", "lower": [0], "upper": [1]},
                                     "cost": "x[i] * (0.2 + 0.2 * i - 2 + sum(x))"})json");
  const OwnGame own = as_black_box(typed);
  for (const Game* game : std::array<const Game*, 3>{built_in.get(), typed.get(), &own}) {
    const SocialOptimum optimum = find_social_optimum(*game, solve_game(*game)).value();
    CHECK(std::abs(optimum.cost + 0.81) < 1e-10);
    CHECK(largest_gap(optimum.point, {0.9, 0}) < 1e-5);
    CHECK(optimum.proven == (game != &own));
  }
}

TEST_CASE("the bounding box of a set is its smallest") {
  const BoundingBox cut = make_polytope({{-1, 0}, {0, -1}, {1, 1000}}, {0, 0, 5})->bounding_box();
  CHECK(cut.lower == Numbers{0, 0});
  CHECK(largest_gap(cut.upper, {5, 0.005}) < 1e-12);
  CHECK(largest_gap(make_ball({{1, -2}, 3})->bounding_box().lower, {-2, -5}) < 1e-12);
  CHECK(largest_gap(make_flat_simplex(11, 2)->bounding_box().upper, Numbers(11, 2)) < 1e-12);
}

}  // namespace
}  // namespace nashlag::test
