// Formulas at the limits of a double: functions of constants, and costs whose parts are out of range.
#include "core/formula/rounded.h"
#include "core/random/streams.h"
#include "tests/support/formulas.h"

namespace nashlag::test {
namespace {

/// `long double` has at least 11 more bits, so it decides all but the closest calls.
void check_nearest(double ours, long double exact) {
  const double last_place = std::ldexp(1.0, std::ilogb(ours) - 52);
  REQUIRE(std::abs(ours - exact) <= 0.502L * last_place);
}

TEST_CASE("a function of constants gives the nearest double") {
  Sequence random(22, Purpose::kInstance);
  for (int trial = 0; trial < 3000; ++trial) {
    const double x = random.uniform(-1, 1) * std::pow(10, random.uniform(-12, 2.8));
    const double y = trial % 2 == 0 ? random.uniform(-9, 9) : std::floor(random.uniform(-9, 9));
    const long double wide = x;
    CAPTURE(x, y);
    check_nearest(formula::rounded_exp(x), std::exp(wide));
    check_nearest(formula::rounded_log(std::abs(1 + x)), std::log(static_cast<long double>(std::abs(1 + x))));
    check_nearest(formula::rounded_power(std::abs(x), y),
                  std::pow(std::abs(wide), static_cast<long double>(y)));
    check_nearest(formula::rounded_tanh(x), std::tanh(wide));
    check_nearest(formula::rounded_sine(x * 1024, 0), std::sin(wide * 1024));
    check_nearest(formula::rounded_sine(x * 1024, 1), std::cos(wide * 1024));
  }
  CHECK(formula::rounded_power(10, -400) == 0);
  CHECK(formula::rounded_power(10, 300) == 1e300);
  CHECK(formula::rounded_power(-1, 1e9 + 1) == -1);
}

TEST_CASE("a finite cost has its value and its slope where its parts are too large or too small") {
  struct Case {
    const char* cost;
    double value, slope;
  };
  // With z = 1000 x[0], at x[0] = 0.709, where exp(z) fits a double and exp(z + 1) does not.
  const double e = std::exp(1);
  for (const Case& one :
       std::vector<Case>{{"1 / (1 + exp(2 * z))", 0, 0},
                         {"exp(2 * z) / (1 + exp(2 * z))", 1, 0},
                         {"log(1 + exp(2 * z))", 1418, 2000},
                         {"x[0] * exp(z) / (exp(z) + exp(z + 1))", 0.709 / (1 + e), 1 / (1 + e)},
                         {"log(exp(-2 * z) + exp(-3 * z))", -1418, -2000},
                         {"exp(-z) / exp(3 - z)", std::exp(-3), 0},
                         {"(z**150 + 1)**(1 / 150)", 709, 1000},
                         {"sqrt(exp(2 * z)) / exp(z) + tanh(exp(2 * z))", 2, 0},
                         {"min(exp(2 * z), z)", 709, 1000}}) {
    CAPTURE(one.cost);
    const auto game = game_of(formula_json(one.cost, R"("define": {"z": "1000 * x[0]"},)"));
    const Numbers x = {0.709, 1, 1};
    Numbers derivatives(3);
    game->gradient(x, derivatives);
    CHECK(std::abs(game->cost(0, x) - one.value) <= 1e-12 * (1 + std::abs(one.value)));
    CHECK(std::abs(derivatives[0] - one.slope) <= 1e-9 * (1 + std::abs(one.slope)));
  }
}

TEST_CASE("a fault behind a part that overflows is still refused") {
  check_holds(fault_in(formula_json("log(5 - exp(1000 * x[i]))")), {"the log of -"});
  check_holds(fault_in(formula_json("exp(2000 * x[i]) / exp(1000 * x[i])")), {"overflows"});
  check_holds(fault_in(formula_json("1 / (exp(1000 * x[i]) * (x[i] - 0.7))")), {"divides by 0"});
}

TEST_CASE("logistic demand has its equilibrium, however wide the set") {
  const Solution solution = solve_game(*game_of(to_json(Value::of((kFaults / "14-logistic.json").string()))));
  REQUIRE(solution.equilibria.size() == 1);
  CHECK(largest_gap(solution.equilibria[0].point, {1.2, 1.2}) < 1e-12);
}

}  // namespace
}  // namespace nashlag::test
