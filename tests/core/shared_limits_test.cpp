#include "core/limits/limited_optimum.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr const char* kPair = R"json({"game": {"type": "formula", "cost": ["(x[0] - 1)**2", "(x[1] - 0.5)**2"],
  "sets": {"type": "box", "lower": [0], "upper": [2]}, "shared": ["x[0] + x[1] <= 1"]},
  "iterations": 300, "methods": [{"type": "rpg"}]})json";

struct Published {
  std::string game;
  Numbers point, prices;
  double digits;
};

const std::vector<Published> kPublished = {
    {"seeds=1", {0.75, 0.25}, {0.5}, 1e-9},
    {R"(game={"type": "formula", "sets": {"type": "box", "lower": [0], "upper": [10]}, "shared": ["x[0] + x[1] <= 15"],
       "cost": ["x[0]**2 + 8 * x[0] * x[1] / 3 - 34 * x[0]", "x[1]**2 + 5 * x[0] * x[1] / 4 - 24.25 * x[1]"]})",
     {5, 9},
     {0},
     1e-9},
    {"game=river-basin-shared.json", {21.144796, 16.027853, 2.725963}, {0.574, 0}, 5e-4}};

Equilibrium variational_equilibrium(const std::vector<std::string>& changes) {
  const Solution solution = study_of(kPair, changes).games[0].solution;
  CAPTURE(solution.why_none);
  REQUIRE(solution.has_one());
  return solution.equilibria[0];
}

TEST_CASE(
    "the published generalized equilibria are found, and orthogonal learns them with the default operator") {
  for (const auto& [game, point, prices, digits] : kPublished) {
    CAPTURE(game);
    const Equilibrium found = variational_equilibrium({game});
    CHECK(largest_gap(found.point, point) < 1e-6);
    CHECK(largest_gap(found.prices, prices) < digits);
    const Results results = run_all(
        study_of(kPair, {game, "methods.0.type=orthogonal", "iterations=5e4", "seeds=4", "start=random",
                         R"(measures=["nash_gap"])",
                         R"(delays=[{"type": "none"}, {"type": "uniform", "max": 100, "loss": 0.1}])"}));
    results.runs.visit(0, results.runs.size(), [](const RunResult* run) {
      CHECK(run->last("distance") < 1e-3);
      CHECK(run->last("violation") < 1e-2);
      CHECK(run->last("nash_gap") < 1e-5);
    });
  }
}

TEST_CASE("limits may be curved, kinked, redundant or tight, in any units and on any game") {
  const auto check = [](const std::vector<std::string>& changes, const Numbers& point, const Numbers& prices) {
    const Equilibrium found = variational_equilibrium(changes);
    CAPTURE(changes, found.point, found.prices);
    CHECK(largest_gap(found.point, point) < 1e-7);
    if (!prices.empty()) CHECK(largest_gap(found.prices, prices) < 1e-7 * std::ranges::max(prices));
  };
  check({R"(game.shared=["x[0]**2 + x[1]**2 <= 1.25 / 4"])"}, {0.5, 0.25}, {1});
  check({R"(game.shared=["max(x) <= 0.25"])"}, {0.25, 0.25}, {2});
  check({R"(game.shared=["1e-6 * sum(x) <= 1e-6", "0.5 <= x[1] <= 9"])"}, {0.5, 0.5}, {1e6, 1, 0});
  check({R"(game.shared=["[sum(x) <= 1 for copy in range(2)]"])"}, {0.75, 0.25}, {});
  check({R"(game.shared=["sum(x) <= 2", "sum(x) >= 2"])"}, {1.25, 0.75}, {});
  check({R"(game.shared=["sum(x) <= 0", "0 * x[0] <= 0"])"}, {0, 0}, {});
  check(
      {R"(game={"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2], "capacity": 8, "shared": ["sum(x) <= 3"]})"},
      {2, 1}, {4});
}

TEST_CASE("a player pays the posted prices times the limits' values, and the operator learns of those late") {
  const auto steps = trace_of(study_of(
      kPair, {"methods.0.type=random", R"(delays=[{"type": "constant", "value": 70}])", "operator.every=10"}));
  for (const TraceStep& step : steps) {
    CAPTURE(step.k);
    const double charge = step.prices[0] * (step.played[0] + step.played[1] - 1);
    CHECK(std::abs(step.cost[1] - std::pow(step.played[1] - 0.5, 2) - charge) < 1e-12);
    CHECK((step.prices[0] > 0) == (step.k > 80));
    if (step.k % 10 != 1) CHECK(step.prices == steps[step.k - 2].prices);
  }
  CHECK(trace_of(study_of(kPair, {"operator.gain=0"})).back().prices == Numbers{0});
}

TEST_CASE("gradient play and best responses reach the variational equilibrium too") {
  for (const std::string method :
       {R"({"type": "first-order", "step": {"scale": 0.05, "exponent": 0}})", R"({"type": "best-response"})"}) {
    const TraceStep last = trace_of(study_of(kPair, {"methods=[" + method + "]", "iterations=4000"})).back();
    CHECK(largest_gap(last.played, {0.75, 0.25}) < 1e-6);
    CHECK(largest_gap(last.prices, {0.5}) < 1e-6);
  }
}

TEST_CASE(
    "the gap counts the equilibrium's prices and leaves out fixed players, and the social cost does neither") {
  // Given x1 = 0.5, the equilibrium is x0 = 0.5 at a price of 1. A step of 1e-300 leaves x0 at 1.
  const Study study = study_of(
      kPair, {R"(measures=["nash_gap", "regret", "social_cost"])", "start=1", R"(methods=[{"type": "by-player",
    "each": [{"type": "first-order", "step": {"scale": 1e-300}}, {"type": "fixed", "action": [0.5]}]}])"});
  const RunResult result = *run_all(study).runs[0];
  CHECK(largest_gap({result.last("nash_gap"), result.last("regret"), result.last("social_cost"),
                     result.last("violation"), result.last("distance")},
                    {0.25, 0.25, 0, 0.5, std::sqrt(0.5)}) < 1e-9);
  CHECK(largest_gap(result.learned->reference, {0.5, 0.5}) < 1e-9);
  CHECK(std::isnan(result.learned->gaps[1]));
}

TEST_CASE("fixed players who leave no room are named, and their runs still have a violation") {
  const Study study = study_of(
      kPair,
      {R"(methods=[{"type": "by-player", "each": [{"type": "rpg"}, {"type": "fixed", "action": 1.5}]}])"});
  check_holds(study.plan.games[0].warnings.at(0), {"given its fixed players", "game.shared.0"});
  const RunResult result = *run_all(study).runs[0];
  CHECK(std::isnan(result.last("distance")));
  CHECK(result.last("violation") >= 0.5);
}

TEST_CASE("a limit follows a constant that drifts") {
  const Study study =
      study_of(kPair, {"game.constants.cap=1", R"(game.shared=["sum(x) <= cap"])", "methods.0.type=fixed",
                       R"(game.drift=[{"key": "constants.cap", "type": "linear", "from": 2, "to": 0.7}])"});
  CHECK(std::abs(run_all(study).runs[0]->last("violation") - 1.3) < 1e-12);
  Study learning =
      study_of(kPair, {"game.constants.cap=1", R"(game.shared=["sum(x) <= cap"])",
                       R"(game.drift=[{"key": "constants.cap", "type": "linear", "from": 2, "to": 0.7}])"});
  CHECK(largest_gap(run_all(learning).runs[0]->learned->reference, {0.6, 0.1}) < 1e-9);
  check_holds(learning.plan.cells[0].note, {"needs a game that does not drift", "needs no shared limits"});
}

TEST_CASE("the social optimum keeps to the shared limits") {
  const Study study = study_of(
      kPair,
      {R"(game={"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2], "capacity": 8, "shared": ["sum(x) <= 3"]})"});
  const GameChoice& game = study.games[0];
  const SocialOptimum optimum = find_limited_optimum(*game.game, *game.coupling, game.solution, [] {}).value();
  CHECK(largest_gap(optimum.point, {3, 0}) < 1e-6);
  CHECK(std::abs(optimum.cost + 18) < 1e-6);
}

TEST_CASE("a bad limit is refused by name") {
  const auto check = [](const std::string& limits, const std::vector<std::string>& parts) {
    check_holds(refusal_of(kPair, {"game.shared=" + limits}), parts);
  };
  check(R"(["x[0] <= 5", "sum(x) <= -0.001"])", {"game.shared.1", "no joint action satisfies it;", "0.001"});
  check(R"(["sum(x) <= 1", "x[1] <= 5", "[x[j] >= 0.6 * j + 0.3 for j in range(N)]"])",
        {"game.shared.0", "together with", "game.shared.2", "limit 1 of these"});
  check(R"(["x[0] <= 5", "x[0] * x[1] <= 1"])", {"game.shared.1", "must be convex"});
  check(R"(["x[0]**2 >= 1"])", {"game.shared.0", "must be convex"});
  check(R"(["100 * x[0]**2 - 1e-4 * x[1]**2 <= 50"])", {"must be convex"});
  check(R"(["-log(x[0] - 1) <= 1"])", {"game.shared.0", "finite"});
  check(R"(["sum(x) - 1"])", {"game.shared.0", "comparison"});
  check(R"(["sum(x) == 1"])", {"game.shared.0", "as both"});
  check(R"(["x[i] <= 1"])", {"game.shared.0", "cannot depend on i"});
  check(R"("sum(x) <= 1")", {"game.shared", "list"});
  check_holds(refusal_of(kPair, {"operator.step=1"}), {"operator", "step"});
}

}  // namespace
}  // namespace nashlag::test
