#include "experiments/common/json.h"
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

constexpr const char* kEverything =
    R"({"game": {"type": "formula", "players": 5, "constants": {"a": [1, 2], "cap": 4},
    "sets": {"type": "box", "lower": [0, 0], "upper": [3, 3]},
    "cost": "sum((x[i][t] - a[t] - i / 9)**2 for t in range(2)) + x[i][0] * x[i - 1][1] / 4",
    "drift": [{"key": "constants.a", "type": "steps", "values": {"csv": "prices.csv", "column": "a"}, "every": 100},
              {"key": "constants.cap", "type": "sine", "mean": 5, "amplitude": 0.5, "period": 300}],
    "shared": ["[sum(x[j][t] for j in range(N)) <= cap for t in range(2)]"]},
  "vary": {"game.drift.1.period": [50, 300]}, "iterations": 400, "seeds": 3, "points_per_decade": 2,
  "methods": [{"type": "by-player", "each": [{"type": "rpg", "step": {"scale": [1, 10]}, "repeat": 2},
               {"type": "gold", "awake": 0.5}, {"type": "random", "every": 3}, {"type": "fixed", "action": 0.5}]}],
  "delays": [{"type": "uniform", "max": 9}], "noise": 0.01, "noise_law": {"type": "student", "degrees": 3},
  "tune": {"seeds": 6, "by": "violation"},
  "claims": [{"says": "the limit is nearly kept", "measure": "violation", "below": 5}]})";

void write_everything(const Sandbox& box) {
  box.write("study.json", kEverything);
  box.write("prices.csv", "a\n1\n2\n2\n1\n1.5\n0.5\n");
}

TEST_CASE("a study with mixes, clocks, drift and limits is tuned, judged and drawn, alike at any parallelism") {
  const Sandbox box;
  write_everything(box);
  REQUIRE(box.call({"run", "study.json", "--out", "one", "--threads", "1"}).status == 0);
  REQUIRE(box.run("many", {"--threads", "5"}).status == 0);
  CHECK((box.tables("many") == box.tables("one")));
#ifdef NASHLAG_HAS_MPI
  REQUIRE(box.call(Sandbox::run_words("ranks"), kThreeRanks).status == 0);
  CHECK((box.tables("ranks") == box.tables("one")));
#endif
  CHECK(box.csv("one/claims.csv").at(0).at("verdict") == "holds");
  check_holds(box.csv("one/cells.csv").at(0).at("note"),
              {"exact costs", "one method", "every iteration", "drift", "shared limits"});
  check_holds(box.read("one/report.html"), {"beside the moving equilibrium"});
  CHECK(box.read("one/figures/violation.gp").find("y_log = 0") != std::string::npos);
  const CsvRecord fixed = box.csv("one/actions.csv").at(9);
  CHECK(std::tuple(fixed.at("player"), fixed.at("action"), fixed.at("equilibrium")) ==
        std::tuple("4", "0.5", "0.5"));
}

TEST_CASE("a stored run that lacks its track is computed again when it becomes the first seed") {
  const Sandbox box;
  write_everything(box);
  const Words untuned = {"--set", "tune=null", "--set", "claims=null"};
  REQUIRE(box.run("out", untuned).status == 0);
  REQUIRE(box.run("out", untuned + Words{"--set", "seeds=[1,2]"}).status == 0);
  CHECK(box.manifest("out", "runs_computed") == 4);
  CHECK(box.manifest("out", "runs_reused") == 4);
}

TEST_CASE("solve and trace show the prices") {
  const Sandbox box;
  box.write(
      "game.json",
      R"({"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2], "capacity": 8, "shared": ["sum(x) <= 3"]})");
  const Value solved = parse_json(box.call({"solve", "game.json"}).out, "solve");
  CHECK(std::abs(solved.find("prices")->items.at(0).number - 4) < 1e-9);
  CHECK(solved.find("equilibrium")->items.size() == 2);
  box.write("study.json", R"({"game": "game.json", "iterations": 1, "methods": [{"type": "rpg"}]})");
  check_holds(box.call({"trace", "study.json"}).out, {R"("prices": [0])"});
}

TEST_CASE("a mean of a measure that lacks a value at some iterations is empty, with a warning") {
  const Sandbox box;
  const Outcome outcome = box.run(
      "out",
      {"--set",
       R"json(measures=[{"name": "root", "formula": "sqrt(k - 1000)"}, "root_overall", "root_tail"])json"});
  check_holds(outcome.err, {"root_overall lacks values in 5 runs"});
  CHECK(box.csv("out/runs.csv").at(0).at("root_overall").empty());
  CHECK(std::abs(std::stod(box.csv("out/runs.csv").at(0).at("root_tail")) - 30) < 0.1);
}

}  // namespace
}  // namespace nashlag::test
