#include "core/formula/elementary.h"
#include "core/formula/model.h"
#include "core/formula/program.h"
#include "core/random/streams.h"
#include "tests/support/formulas.h"

namespace nashlag::test {
namespace {

/// What player 1 pays at x = (1, 2, 0.5).
double paid(const std::string& cost, const std::string& more = "") {
  return game_of(formula_json(cost, more))->cost(1, Numbers{1, 2, 0.5});
}

TEST_CASE("a formula means what it means in Python") {
  for (const auto& [cost, value] : std::vector<std::pair<std::string, double>>{
           {"-x[i]**2", -4},
           {"2**-x[i]", 0.25},
           {"2**3**2 + x[1]^2 * 3", 524},
           {"8 / x[i] / 2 - 1 - 1", 0},
           {"(-x[i])**3 + (-2)**-2 + 0**0", -6.75},
           {"1_000 + .5 + 1. + 25e-1 + β  # a remark", 1007},
           {"-7 // 2 + -7 % 3 + 7.5 % -2", -2.5},
           {"x[-1] + x[(i + 2) % N] + c[-3]", 3.5},
           {"sum(x[:i]) + 10 * sum(x[i + 1:]) + len(x[-5:2]) + len(x[2:1])", 8},
           {"sum(x[i] for i in range(N)) * i", 3.5},
           {"sum(j for j in range(i, 9, 3)) + sum(range(3, 0, -1)) + sum(range(0))", 18},
           {"sum(x[j] * x[k] for j in range(N) if j != 2 for k in range(j + 1, N) if k)", 3.5},
           {"sum(k * x[a] * x[b] for k, (a, b) in enumerate(edges)) + sum((a * b for a, b in zip(c, x)), 1)",
            2.25},
           {"[[j * k for k in x] for j in c][0][1]", 4},
           {"x[9] if i == 0 and N > 3 else 5 if not i else 6", 6},
           {"(0 <= i < 2) + 2 * (3 > 2 > 2) + 4 * (i in (0, 1)) + 8 * ([i, 2] not in edges)", 5},
           {"(0 or 3) * (2 and 5) + (i or x[i]**0) + (not [])", 17},
           {"max(x) + min(3, x[2], 4) + max(c[j] for j in [1, 2]) + abs(-x[0]) + prod(x)", 5},
           {"log(x[i], 2) - 1 + pow(x[i], 3) + sqrt(x[i] * 8) + cos(pi)", 11}}) {
    CAPTURE(cost);
    CHECK(std::abs(paid(cost) - value) < 1e-14);
  }
}

TEST_CASE("definitions come in order, may be lists, and see the player rather than a loop's i") {
  const std::string define =
      R"json("define": {"own": "c[i] * x[i]", "both": ["own", 10], "never": "x[99]"},)json";
  CHECK(paid("sum(own for i in range(2)) + both[0] * both[1]", define) == -24);
  check_holds(fault_in(formula_json("a", R"("define": {"a": "b", "b": "1"},)")),
              {"define.a", "not defined yet"});
  check_holds(fault_in(formula_json("1", R"("define": {"c": "1"},)")), {"define.c", "taken"});
  check_holds(fault_in(formula_json("1", R"("define": {"a b": "1"},)")), {"define.a b", "letters"});
}

TEST_CASE("players may have their own sets and costs, and an action of several coordinates is a list") {
  const std::string sets =
      R"("sets": [{"type": "ball", "centre": [0, 0], "radius": 9}, {"type": "box", "lower": [0], "upper": [9]}])";
  const auto game =
      game_of(R"json({"type": "formula", "cost": ["x[0][1] * x[1]", "x[i] * len(x[0])"], )json" + sets + "}");
  Numbers slope(3);
  REQUIRE(game->gradient(Numbers{1, 2, 3}, slope));
  CHECK(slope == Numbers{0, 3, 2});
  check_holds(fault_in(R"({"type": "formula", "players": 3, "cost": "1", )" + sets + "}"),
              {"sets", "3 players"});
  check_holds(fault_in(R"({"type": "formula", "cost": "1", "sets": {"type": "simplex", "dimension": 1}})"),
              {"players is missing"});
}

std::size_t instructions_for(std::size_t players, const std::string& cost) {
  const Value keys = parse_json(fmt::format(R"({{"cost": "{}"}})", cost), "");
  formula::Origins origins;
  const formula::Model model = read_model(Input(keys, ""), Space({players, make_box({0}, {1})}), origins);
  return formula::Program(model.graph, model.costs).size();
}

TEST_CASE("what the players share is computed once, and a sum over the others nearly so") {
  // The sum, the price, and a product each.
  CHECK(instructions_for(2000, "x[i] * (sum(x[j] for j in range(N)) - 2)") == 1999 + 1 + 2000);
  CHECK(instructions_for(256, "x[i] * sum(x[j] for j in range(N) if j != i)") < std::size_t{256} * 10);
}

TEST_CASE("an equilibrium on a kink is found") {
  const auto solved = [](const std::string& cost, double lower, bool shared = false) {
    const Solution solution = solve_game(*game_of(formula_json(cost, "", lower)));
    CAPTURE(cost, solution.why_none);
    REQUIRE((solution.on_kink && (shared ? solution.continuum : solution.has_one())));
    return solution.equilibria[0].point;
  };
  // The best action alone is c[i], less the pull of 1/2 towards 0.7.
  CHECK(largest_gap(solved("(x[i] - c[i])**2 + abs(x[i] - 0.7)", -2), {1.5, -0.5, 0.7}) < 1e-12);
  CHECK(solved("(x[i] - c[i])**2 + 9 * abs(x[i]) + x[i] * sum(x)", -1) == Numbers{0, 0, 0});
  // At the first, all feel the same share of the penalty.
  CHECK(largest_gap(solved("(x[i] - 1 - i / 4)**2 + 10 * max(0, sum(x) - 1.5)", 0, true), {0.25, 0.5, 0.75}) <
        1e-12);
  CHECK(only_equilibrium(*game_of(formula_json("abs(x[i]) - x[i] / 2", "", 0))).point == Numbers{0, 0, 0});
  CHECK_FALSE(solve_game(*game_of(formula_json("x[i] * (1 - max(0, 5 - sum(x)))"))).on_kink);
}

TEST_CASE("sines, tanh and powers are those of the C library, to rounding") {
  Sequence random(21, Purpose::kInstance);
  for (int trial = 0; trial < 4000; ++trial) {
    const double x = random.uniform(-1, 1) * std::pow(10, random.uniform(-9, 6));
    CAPTURE(x);
    REQUIRE(std::abs(formula::sine_of(x, 0)[0] - std::sin(x)) <= 1e-15 * std::min(1.0, std::abs(x)));
    REQUIRE(std::abs(formula::sine_of(x, 1)[0] - std::cos(x)) <= 1e-15);
    REQUIRE(std::abs(formula::tanh_of(x)[0] / std::tanh(x) - 1) <= 9e-16);
    REQUIRE(std::abs(formula::power_of(std::abs(x), 1.7)[0] / std::pow(std::abs(x), 1.7) - 1) <= 2e-14);
  }
  CHECK(std::abs(formula::sine_of(1e300, 0)[0]) <= 1);
  CHECK(formula::power_of(0, 0)[0] == 1);
  CHECK(formula::power_of(0, 1.5)[0] == 0);
}

TEST_CASE("a formula game gives the same bits on every target, and follows the built-in game") {
  const Study built_in =
      study_of(R"({"game": {"type": "cournot", "intercept": 7, "slope": 3, "costs": [2, -1, 0.5],
      "capacity": 2}, "iterations": 500, "methods": [{"type": "rpg"}], "delays": [{"type": "uniform", "max": 9}]})");
  const auto as_formula = [&](const std::string& cost) {
    return study_of(to_json(built_in.plan.study), {"game=" + formula_json(cost, "", 0)});
  };
  CHECK(largest_gap(trace_of(as_formula("x[i] * (c[i] - prize + β * sum(x))")).back().x,
                    trace_of(built_in).back().x) < 1e-11);
  const Study curved =
      as_formula("exp(x[i]) - log(1 + x[i]) * sin(x[0]) + tanh(x[1]) * cos(x[i]) + x[i]**1.5 / max(1, x[2])");
  const std::string bytes = bytes_of(run_batch(curved.batch_of(std::array<std::size_t, 1>{0}))[0]);
  on_every_target(
      [&] { CHECK((bytes_of(run_batch(curved.batch_of(std::array<std::size_t, 1>{0}))[0]) == bytes)); });
}

}  // namespace
}  // namespace nashlag::test
