#include <numbers>

#include "experiments/common/json.h"
#include "experiments/read/overrides.h"
#include "tests/support/resuming.h"

namespace nashlag::test {
namespace {

/// One player follows `a`. Being fixed at 0, it pays a^2.
constexpr const char* kFollower =
    R"json({"game": {"type": "formula", "players": 1, "constants": {"a": 1, "b": [0, 0]},
  "cost": "(x[0] - a)**2 + b[0] + 100 * b[1]", "sets": {"type": "box", "lower": [-50], "upper": [50]}},
  "iterations": 40, "methods": [{"type": "fixed"}]})json";

std::string drifting(const std::string& key, const std::string& law) {
  return fmt::format(R"(game.drift=[{{"key": "{}", {}}}])", key, law);
}

template <class CostAt>
void check_costs(const std::string& drift, const CostAt& cost_at) {
  for (const TraceStep& step : trace_of(study_of(kFollower, {drift}))) {
    CAPTURE(drift, step.k);
    CHECK(std::abs(step.cost[0] - cost_at(static_cast<int>(step.k))) < 1e-12);
  }
}

TEST_CASE("each kind of drift takes the values that the manual gives") {
  check_costs(drifting("constants.a", R"("type": "steps", "values": [2, 3, 5], "every": 4)"), [](int k) {
    return std::array{4, 9, 25}[(k - 1) / 4 % 3];
  });
  check_costs(drifting("constants.a", R"("type": "linear", "from": 2, "to": -1)"),
              [](int k) { return std::pow(2 - 3.0 * (k - 1) / 39, 2); });
  check_costs(drifting("constants.a", R"("type": "sine", "mean": 2, "amplitude": 0.5, "period": 7.5)"),
              [](int k) { return std::pow(2 + 0.5 * std::sin(2 * std::numbers::pi * k / 7.5), 2); });
  for (const std::string values : {"[1, 2, 3, 4, 5, 5]", "[[1, 2], [3, 4], 5]"}) {
    check_costs(drifting("constants.b", R"("type": "steps", "every": 1, "values": )" + values), [](int k) {
      return std::array{202, 404, 506}[(k - 1) % 3];
    });
  }
  check_costs(drifting("constants.b.1", R"("type": "linear", "from": 0, "to": 0.39)"), [](int k) { return k; });
}

TEST_CASE(
    "a walk starts at the game's value, has Gaussian steps, stays within its bounds, and follows the seed") {
  const auto walk = [](const std::string& bounds, const std::string& change) {
    Numbers values;
    for (const TraceStep& step : trace_of(
             study_of(kFollower, {"iterations=4000", change, "game.cost=b[0] + 0 * x[0]",
                                  drifting("constants.b", R"("type": "walk", "deviation": 0.1, )" + bounds)})))
      values.push_back(step.cost[0]);
    return values;
  };
  const Numbers free = walk(R"("lower": -1e3, "upper": 1e3)", "seeds=[3]");
  double squares = 0;
  for (std::size_t k = 1; k < free.size(); ++k) squares += std::pow(free[k] - free[k - 1], 2);
  CHECK(free[0] == 0);
  CHECK(std::abs(std::sqrt(squares / 3999) - 0.1) < 0.004);
  CHECK(free != walk(R"("lower": -1e3, "upper": 1e3)", "seeds=[4]"));
  const Numbers bounded = walk(R"("lower": -0.2, "upper": 0.3)", "methods.0.type=rpg");
  CHECK(bounded == walk(R"("lower": -0.2, "upper": 0.3)", "methods.0.type=orthogonal"));
  // Reflection leaves it uniform, where clipping would pile it up on the bounds.
  CHECK(std::ranges::min(bounded) > -0.2);
  CHECK(std::ranges::max(bounded) < 0.3);
  CHECK(std::abs(static_cast<double>(std::ranges::count_if(bounded, [](double b) { return b > 0.2; })) / 4000 -
                 0.2) < 0.05);
}

TEST_CASE("drift of amplitude 0 gives the static game's bits") {
  const std::string study = R"({"game": "thermal20.json", "iterations": 300, "methods": [{"type": "rpg"}]})";
  const Study still = study_of(
      study, {"game=" + to_json(study_of(study).plan.study.find("game")->items[0]),
              drifting("peak_price", R"("type": "sine", "mean": 4000, "amplitude": 0, "period": 10)")});
  CHECK((bytes_of(*run_all(still).runs[0]) == bytes_of(*run_all(study_of(study)).runs[0])));
}

TEST_CASE("delayed gradient play lags by v / (step mu), and is stable exactly below its limit") {
  for (const int delay : {0, 1, 5, 20}) {
    const double limit = 2 * std::sin(std::numbers::pi / (4 * delay + 2));
    // Here mu is 2, and a moves by 1e-4 in an iteration.
    const auto lag = [&](double share) {
      const Study study = study_of(
          kFollower,
          {"iterations=40001", "points_per_decade=1", "actions=false",
           drifting("constants.a", R"("type": "linear", "from": 1, "to": 5)"),
           fmt::format(R"(methods=[{{"type": "first-order", "step": {{"scale": {}, "exponent": 0}}}}])",
                       share * limit / 2),
           fmt::format(R"(delays=[{{"type": "constant", "value": {}}}])", delay)});
      return 5 * run_all(study).runs[0]->last("distance");
    };
    CAPTURE(delay);
    CHECK(std::abs(lag(0.3) / (1e-4 / (0.3 * limit)) - 1) < 1e-6);
    CHECK(std::abs(lag(0.97) / (1e-4 / (0.97 * limit)) - 1) < 1e-3);
    CHECK(lag(1.03) > 1);
  }
}

/// The game, with that key at 0.8 and 1.1 times its value in turn, must be the static game of each value.
void check_against_static(const std::string& game, const std::string& key) {
  CAPTURE(game, key);
  const std::string study =
      R"({"iterations": 4, "points_per_decade": 30, "seeds": [2], "methods": [{"type": "random"}],
    "measures": ["social_cost"], "game": )" +
      game + "}";
  Value keys = study_of(study).plan.study.find("game")->items[0];
  const double own = member_at(keys, key, "").number;
  const std::string written = "game=" + to_json(keys);
  const Study moving =
      study_of(study, {written, drifting(key, fmt::format(R"("type": "steps", "every": 1, "values": [{}, {}])",
                                                          0.8 * own, 1.1 * own))});
  const RunResult result = *run_all(moving).runs[0];
  for (const std::size_t at : {2, 3}) {
    const Study still = study_of(study, {written, fmt::format("game.{}={}", key, (at == 2 ? 0.8 : 1.1) * own)});
    const Numbers costs = trace_of(still)[at].cost;
    CHECK(largest_gap(trace_of(moving)[at].cost, costs) <= 1e-12 * largest_gap(costs, Numbers(costs.size())));
    const RunResult expected = *run_all(still).runs[0];
    for (const char* measure : {"distance", "social_cost"})
      CHECK(std::abs(result.curve(measure)[at] / expected.curve(measure)[at] - 1) < 1e-8);
  }
}

TEST_CASE("any number of any game's costs may drift, and the measures follow") {
  const std::string buildings =
      R"({"type": "thermal-random", "buildings": 5, "slots": 3, "price_level": 2, "smoothing": 3, "peak_price": 9})";
  for (const std::string key : {"price_level", "smoothing", "peak_price"}) check_against_static(buildings, key);
  check_against_static(R"("thermal20.json")", "buildings.3.lambda.1");
  check_against_static(R"("oligopoly5.json")", "beta.2");
  check_against_static(R"({"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2], "capacity": 8})",
                       "slope");
  check_against_static(R"({"type": "kelly", "gains": [1, 2], "quantities": [1, 0.5], "reserves": 0.2})",
                       "reserves");
  const std::string sets =
      R"("sets": [{"type": "box", "lower": [-4], "upper": [4]}, {"type": "box", "lower": [-4], "upper": [4]}]})";
  check_against_static(R"({"type": "quadratic", "matrix": [[2, 1], [1, 3]], "offset": [1, -2], )" + sets,
                       "matrix.0.1");
  check_against_static(R"({"type": "log-quadratic", "matrix": [[2, 1], [1, 3]], "target": [1, -2], )" + sets,
                       "target.1");
  for (const std::string cost :
       {"exp(a * x[i]) + (x[i] - a)**2 + x[0] * x[1]", "(x[i] - (1 if a > 1 else 2))**2"})
    check_against_static(
        fmt::format(R"({{"type": "formula", "constants": {{"a": 1}}, "cost": "{}", {})", cost, sets),
        "constants.a");
}

TEST_CASE("a walk gives a built-in game the costs that it gives the same game in formulas") {
  const std::string study =
      R"json({"game": {"type": "formula", "players": 2, "sets": {"type": "box", "lower": [0], "upper": [8]},
    "constants": {"intercept": 10, "slope": 1, "costs": [1, 2]}, "cost": "x[i] * (costs[i] - intercept + slope * sum(x))"},
    "iterations": 50, "seeds": 3, "methods": [{"type": "by-player", "each": [{"type": "gold"}, {"type": "first-order"}]}]})json";
  const std::string walk = R"("type": "walk", "deviation": 0.2, "lower": 0.5, "upper": 12)";
  for (const std::string key : {"intercept", "slope", "costs"}) {
    const TraceStep typed =
        trace_of(study_of(study, {drifting("constants." + key, walk)}), {0, 1, 2}, 2).back();
    const TraceStep built_in =
        trace_of(
            study_of(
                study,
                {R"(game={"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2], "capacity": 8})",
                 drifting(key, walk)}),
            {0, 1, 2}, 2)
            .back();
    CHECK(largest_gap(typed.cost, built_in.cost) < 1e-11);
  }
}

TEST_CASE("the regret and a formula measure use each iteration's own game") {
  const Study study =
      study_of(kFollower, {"methods.0.type=best-response",
                           drifting("constants.a", R"("type": "steps", "values": [2, 4], "every": 1)"),
                           R"(measures=["regret", {"name": "lead", "formula": "a - star[0] + 10 * a"}])"});
  const RunResult result = *run_all(study).runs[0];
  // It pays 4 at its start and then nothing, where the best fixed action, 3, pays 1 each time.
  CHECK(std::abs(result.last("regret") - (4.0 / 40 - 1)) < 1e-9);
  CHECK(std::abs(result.last("lead") - 40) < 1e-9);
  CHECK(largest_gap(result.learned->reference, {4}) < 1e-9);
  CHECK(largest_gap({result.learned->track.end() - 6, result.learned->track.end()}, {39, 2, 2, 40, 4, 4}) <
        1e-7);
}

TEST_CASE(
    "drifting runs have the same bits in any batch, after they are saved, and whatever else is measured") {
  const std::string study =
      R"({"game": {"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2, 3], "capacity": 8,
    "shared": ["sum(x) <= 5"], "drift": [{"key": "intercept", "type": "sine", "mean": 10, "amplitude": 1, "period": 90}]},
    "iterations": 120, "seeds": 2, "start": "random", "points_per_decade": 2, "delays": [{"type": "uniform", "max": 6}],
    "methods": [{"type": "by-player", "each": [{"type": "rpg"}, {"type": "fixed", "action": 1}, {"type": "first-order"}]}]})";
  const std::string measures = R"(measures=["regret", "distance_tail", "nash_gap"])";
  const std::string walk =
      R"(game.drift.+={"key": "costs", "type": "walk", "deviation": 0.05, "lower": 1, "upper": 3})";
  check_repeatable(study_of(study, {measures}));
  check_repeatable(study_of(study, {measures, walk, "methods.0.each.1.action=0.5"}));
  check_repeatable(study_of(study, {walk, "methods.0.each.2.type=best-response"}));
  check_repeatable(study_of(study, {R"(methods.0.each.1={"type": "fixed"})", "game.shared=[]"}));
  const Results plain = run_all(study_of(study, {"actions=false"}));
  CHECK(std::ranges::equal(plain.runs[1]->curve("distance"),
                           run_all(study_of(study, {measures})).runs[1]->curve("distance")));
}

TEST_CASE("an equilibrium is followed along a kink, and one that has appeared is found at the end") {
  const std::string line = drifting("constants.a", R"("type": "linear", "from": 60, "to": -3)");
  const auto reference = [&](const std::string& cost) {
    return run_all(study_of(kFollower, {line, "game.players=2", "game.cost=" + cost, "start=-50",
                                        "methods.0.type=best-response"}))
        .runs[0]
        ->learned->reference;
  };
  CHECK(largest_gap(reference("abs(x[i] - a) + x[i] * sum(x) / 1000"), {-3, -3}) < 1e-8);
  // At first only (50, 50) is an equilibrium, and it stays one. But the players end at (-50, -50).
  const Study study = study_of(kFollower, {line, "game.players=2", "game.cost=x[i] * (-x[1 - i] - a)",
                                           "start=-50", "methods.0.type=rpg", "methods.0.step.scale=1e-9"});
  CHECK(largest_gap(run_all(study).runs[0]->learned->reference, {-50, -50}) < 1e-8);
}

TEST_CASE("a bad drift is refused with its key and rule") {
  const std::string line = R"("type": "linear", "from": 1, "to": 2)";
  const auto check = [](const std::string& drift, const std::vector<std::string>& parts,
                        const std::string& game = "seeds=1") {
    check_holds(refusal_of(kFollower, {game, drift}), parts);
  };
  check(drifting("constants.c", line), {"game.drift.0.key", R"(no "c")"});
  check(drifting("game.constants.a", line), {R"(leave out "game.")"});
  check(drifting("constants.b.2", line), {"position", "list of 2"});
  check(drifting("sets.upper", line), {"game.drift.0.key", "sets"});
  check(drifting("cost", line), {"game.drift.0.key", "constants"});
  check(drifting("constants.b", R"("type": "steps", "every": 1, "values": [1, 2, 3])"),
        {"game.drift.0.values", "pieces of 2"});
  check(drifting("constants.a", R"("type": "sine", "mean": 0, "amplitude": 1, "period": 0)"),
        {"game.drift.0.period"});
  check(drifting("constants.a", R"("type": "walk", "deviation": 1, "lower": 2, "upper": 3)"),
        {"game.drift.0.lower", "own value"});
  check(drifting("constants.b", line + R"(}, {"key": "constants.b.0", )" + line),
        {"game.drift.1.key", "earlier"});
  const std::string firms =
      R"(game={"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2], "capacity": 8})";
  check(drifting("capacity", line), {"game.drift.0.key", "sets"}, firms);
  check(drifting("capacity", R"("type": "sine", "mean": 8, "amplitude": 0, "period": 5)"), {"sets"}, firms);
  check(drifting("slope", R"("type": "sine", "mean": 1, "amplitude": 1, "period": 5)"),
        {"game.drift.0.key", "game.slope", "above 0"}, firms);
  check(drifting("slope", R"("type": "linear", "from": 0, "to": 1)"),
        {"game.drift", "iteration 1", "game.slope"}, firms);
  CHECK(refusal_of(kFollower, {"game.cost=y", drifting("constants.a", line)}).find("drift") ==
        std::string::npos);
  check(drifting("seed", line), {"game.drift.0.key"},
        R"(game={"type": "thermal-random", "buildings": 3, "slots": 2})");
}

constexpr const char* kCorridor = R"json({"iterations": 2000, "seeds": 1, "methods": [{"type": "rpg"}],
  "game": {"type": "formula", "players": 2, "constants": {"lo": 0.2, "hi": 0.9, "c": [1, 1]},
    "sets": {"type": "box", "lower": [0], "upper": [1]}, "cost": "(sum(x) - 1 - c[i]) * x[i]", "shared": ["lo <= sum(x) <= hi"],
    "drift": [{"key": "constants.lo", "type": "steps", "values": [0.2, 0.6, 0.8], "every": 1000},
              {"key": "constants.hi", "type": "steps", "values": [0.9, 0.5, 0.9], "every": 1000},
              {"key": "constants.c", "type": "linear", "from": 1, "to": 2}]}})json";

TEST_CASE(
    "limits that drifts make infeasible together are refused, and those that they keep feasible are not") {
  check_holds(refusal_of(kCorridor, {}), {"no joint action", "iteration 1001"});
  CHECK(refusal_of(kCorridor, {"iterations=1000"}).empty());
  CHECK(refusal_of(kCorridor, {"game.drift.0.values=[0.2, 1.2]", "game.drift.1.values=[0.4, 1.4]"}).empty());
  check_holds(
      refusal_of(
          kCorridor,
          {R"(game.drift.0={"key": "constants.lo", "type": "sine", "mean": 0.3, "amplitude": 0.21, "period": 333})"}),
      {"no joint action", "iteration 10"});
  check_holds(
      refusal_of(
          kCorridor,
          {R"(game.drift.0={"key": "constants.lo", "type": "walk", "deviation": 0.1, "lower": 0, "upper": 0.6})"}),
      {"no joint action", "walk"});
}

TEST_CASE("a number that a drift replaces cannot be varied, unlike the start of a walk") {
  check_holds(refusal_of(kCorridor, {"iterations=9", R"(vary={"game.constants.lo": [0.1, 0.2]})"}),
              {"drift.0 replaces"});
  check_holds(refusal_of(kCorridor, {"iterations=9", R"(vary={"game.constants.c.1": [1, 2]})"}),
              {"drift.2 replaces"});
  CHECK(
      refusal_of(
          kCorridor,
          {"iterations=9", R"(vary={"game.constants.lo": [0.1, 0.2]})",
           R"(game.drift.0={"key": "constants.lo", "type": "walk", "deviation": 0.1, "lower": 0, "upper": 0.3})"})
          .empty());
}

}  // namespace
}  // namespace nashlag::test
