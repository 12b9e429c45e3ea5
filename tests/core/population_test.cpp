#include "tests/support/resuming.h"

namespace nashlag::test {
namespace {

constexpr const char* kBuildings = R"({"game": {"type": "thermal-random", "buildings": 53, "slots": 2},
  "iterations": 150, "seeds": 2, "start": "random", "noise": 0.01, "methods": [{"type": "rpg"}],
  "delays": [{"type": "uniform", "max": 9, "loss": 0.1}]})";

constexpr const char* kDuopoly = R"({"game": {"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2],
  "capacity": 8}, "iterations": 30, "start": [[7], [6]], "methods": [{"type": "best-response"}]})";

std::string by_player(const std::string& entries) {
  return R"(methods=[{"type": "by-player", "each": [)" + entries + "]}]";
}

TEST_CASE("by-player with equal entries gives the method's own bits") {
  for (const std::string type : {"rpg", "two-point", "orthogonal"}) {
    const std::string entry = fmt::format(R"({{"type": "{}"}})", type);
    const Results plain = run_all(study_of(kBuildings, {"methods.0.type=" + type}));
    const Results mixed = run_all(study_of(kBuildings, {by_player(fmt::format("{0}, {0}", entry))}));
    CHECK((bytes_of(*mixed.runs[1]) == bytes_of(*plain.runs[1])));
  }
}

TEST_CASE("a player's luck does not depend on who shares its agent") {
  // A clock that skips nothing makes an entry of its own, which plays alike.
  for (const std::string type : {"rpg", "omd", "two-point", "orthogonal"}) {
    for (const std::size_t others : {1, 6}) {
      std::string entries = fmt::format(R"({{"type": "{}", "every": 1}})", type);
      for (std::size_t e = 0; e < others; ++e) entries += fmt::format(R"(, {{"type": "{}"}})", type);
      const TraceStep plain = trace_of(study_of(kBuildings, {"methods.0.type=" + type})).back();
      const TraceStep mixed = trace_of(study_of(kBuildings, {by_player(entries)})).back();
      CAPTURE(type, others);
      CHECK(std::tie(mixed.x, mixed.played, mixed.cost, mixed.delay, mixed.used) ==
            std::tie(plain.x, plain.played, plain.cost, plain.delay, plain.used));
    }
  }
}

TEST_CASE("in a game without coupling, each player of a mix plays as its method does alone") {
  const std::string study = R"json({"game": {"type": "formula", "players": 5, "cost": "(x[i] - i / 3)**2",
    "sets": {"type": "box", "lower": [-2], "upper": [2]}}, "iterations": 200, "methods": [{"type": "rpg"}],
    "delays": [{"type": "uniform", "max": 5}]})json";
  const std::vector<std::string> types = {"gold", "first-order", "two-point", "rpg", "random"};
  std::string entries;
  for (const std::string& type : types)
    entries += fmt::format(R"({}{{"type": "{}"}})", entries.empty() ? "" : ",", type);
  const Numbers mixed = trace_of(study_of(study, {by_player(entries)})).back().played;
  for (std::size_t i = 0; i < types.size(); ++i)
    CHECK(mixed[i] == trace_of(study_of(study, {"methods.0.type=" + types[i]})).back().played[i]);
}

TEST_CASE("a fixed player plays its action or its start, and a random one is uniform and new each time") {
  const auto steps = trace_of(study_of(
      kDuopoly, {by_player(R"({"type": "fixed", "action": [2.5]}, {"type": "random"})"), "iterations=4000"}));
  double sum = 0;
  double squares = 0;
  double products = 0;
  for (std::size_t k = 1; k < steps.size(); ++k) {
    REQUIRE(steps[k].played[0] == 2.5);
    const double centred = steps[k].played[1] - 4;
    sum += centred;
    squares += centred * centred;
    products += centred * (steps[k - 1].played[1] - 4);
  }
  CHECK(std::abs(sum / 4000) < 0.15);
  CHECK(std::abs(squares / 4000 - 64.0 / 12) < 0.3);
  CHECK(std::abs(products / squares) < 0.06);
  CHECK(trace_of(study_of(kDuopoly, {"methods.0.type=fixed"})).back().played == Numbers{7, 6});
}

TEST_CASE("a best response answers the latest joint action that has reached it") {
  for (const std::string delay : {R"({"type": "none"})", R"({"type": "constant", "value": 3})",
                                  R"({"type": "uniform", "max": 7, "loss": 0.3})"}) {
    const auto steps = trace_of(study_of(kDuopoly, {"delays=[" + delay + "]"}));
    for (std::size_t k = 0; k < steps.size(); ++k) {
      for (const std::size_t i : {0, 1}) {
        double expected = steps[0].played[i];
        for (std::size_t s = 0; s < k; ++s) {
          if (std::ceil(steps[s].delay[i]) < static_cast<double>(k - s))
            expected = ((i == 0 ? 9 : 8) - steps[s].played[1 - i]) / 2;
        }
        CAPTURE(delay, k, i);
        CHECK(std::abs(steps[k].played[i] - expected) < 1e-7);
      }
    }
  }
}

TEST_CASE("a best response does not see what others have already chosen for the next iteration") {
  // A trace pauses after each iteration, and a run lets each player go on as soon as it has learned.
  const Study study =
      study_of(kDuopoly, {"iterations=9", "points_per_decade=1", "game.costs=[1, 2, 1.5]", "start=7"});
  CHECK(run_all(study).runs[0]->learned->action == trace_of(study).back().x);
}

TEST_CASE("of several best responses, a player takes the nearest to its last") {
  const auto steps = trace_of(study_of(R"json({"game": {"type": "formula", "cost":
    ["max(0, abs(x[0]) - 1)", "0 * x[1]", "-x[2]**2", "max(0, abs(x[3]) - 1)**2"],
    "sets": {"type": "box", "lower": [-5], "upper": [5]}}, "iterations": 3, "start": [[4], [2], [-0.5], [-3]],
    "methods": [{"type": "best-response"}]})json"));
  CHECK(largest_gap(steps.back().played, {1, 2, -5, -1}) < 1e-5);
}

TEST_CASE("a mix has the same bits in any batch, and after it is saved") {
  check_repeatable(
      study_of(kBuildings, {"game.buildings=7", "game.cliques=6", "points_per_decade=1", by_player(R"(
    {"type": "rpg", "step": {"scale": [1, 2]}, "every": 3}, {"type": "orthogonal", "awake": 0.7}, {"type": "fixed"},
    {"type": "two-point", "feedback": "all"}, {"type": "random", "every": 2}, {"type": "best-response", "awake": 0.2})")}));
}

TEST_CASE("grids and by_game reach into the entries of by-player") {
  const Study study = study_of(kDuopoly, {R"(by_game={"slow": {"cournot": [2, 5]}})", by_player(R"(
    {"type": "rpg", "step": {"scale": [1, 3]}}, {"type": "gold", "every": "slow"})")});
  REQUIRE(study.plan.cells.size() == 4);
  CHECK(study.plan.field(study.plan.cells[3], "method.each.0.step.scale") == "3");
  CHECK(study.plan.field(study.plan.cells[3], "method.each.1.every") == "5");
  CHECK(study.methods[3].mix.of_player(0).settings.step.scale == 3);
  CHECK(study.methods[3].mix.of_player(1).clock.every == 5);
  check_holds(study.plan.cells[0].note, {"needs one method", "needs every player to act at every iteration"});
}

TEST_CASE("an entry that repeats stands for several players, who share one grid") {
  const Study study = study_of(
      kBuildings, {by_player(R"({"type": "rpg", "step": {"scale": [1, 3]}, "repeat": 2}, {"type": "fixed"})")});
  const Study written_out =
      study_of(kBuildings, {by_player(R"({"type": "rpg"}, {"type": "rpg"}, {"type": "fixed"})")});
  REQUIRE(study.plan.cells.size() == 2);
  CHECK(trace_of(study).back().played == trace_of(written_out).back().played);
}

TEST_CASE("a bad population is refused with its key and rule") {
  const auto check = [](const std::string& change, const std::vector<std::string>& parts) {
    check_holds(refusal_of(kDuopoly, {change}), parts);
  };
  check(by_player(""), {"methods.0.each"});
  check(by_player(R"({"type": "rpg"}, {"type": "fixd"})"), {"methods.0.each.1.type", "fixed"});
  check(by_player(R"({"type": "by-player", "each": [{"type": "rpg"}]})"), {"methods.0.each.0", "one player"});
  check(by_player(R"({"type": "fixed", "action": [9]})"), {"player 0", "action", "must lie in its set"});
  check(by_player(R"({"type": "fixed", "action": [1, 2]})"), {"action", "1 coordinate"});
  check("methods.0.step.scale=1", {"methods.0", "step"});
  check("methods.0.every=1.5", {"methods.0.every", "whole"});
  check("methods.0.awake=0", {"methods.0.awake", "above 0"});
  check(R"(methods=[{"type": "rpg", "every": 2, "awake": 0.5}])", {"methods.0.awake", "one clock"});
}

}  // namespace
}  // namespace nashlag::test
