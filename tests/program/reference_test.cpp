// What the program makes of a game with several equilibria, with none, or in unusual units.
#include "experiments/common/json.h"
#include "experiments/sweep/sweep.h"
#include "tests/support/own_game.h"
#include "tests/support/own_method.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// The exit status of a user's program. It runs in this process, so its paths are absolute.
int status_of(const Catalog& catalog, const Words& words) {
  std::vector<const char*> pointers = {"own"};
  for (const std::string& word : words) pointers.push_back(word.c_str());
  return run_program(static_cast<int>(pointers.size()), pointers.data(), catalog);
}

Words run_in(const Sandbox& box) { return {"run", box.path("study.json"), "--out", box.path("out")}; }

TEST_CASE("with several equilibria, a method that learns is nearer than one that stands still") {
  const Sandbox box;
  const std::string game = kFaults / "11-coordination.json";
  const Outcome solved = box.call({"solve", game});
  const Value answer = parse_json(solved.out, "");
  CHECK(to_json(*answer.find("equilibria")) == "[[[0], [0]], [[1], [1]], [[0.5], [0.5]]]");
  CHECK(answer.find("gain")->number == 0);
  const Outcome outcome =
      box.call(run_in(box) + Words{"--set", "game=" + game, "--set", "start=0.6", "--set",
                                   R"(methods=[{"type": "first-order", "step": {"scale": [10, 1e-12]}}])"});
  for (const std::string& text : {solved.err, outcome.err, box.read("out/report.html")})
    check_holds(text, {"several equilibria", "found 3"});
  std::vector<CsvRecord> cells = box.csv("out/cells.csv");
  CHECK(std::stod(cells[0]["distance_median"]) == 0);
  CHECK(std::abs(std::stod(cells[2]["distance_median"]) - 0.2) < 1e-9);
  REQUIRE(box.call({"report", "out"}).status == 0);
  check_holds(box.read("out/report.html"), {"several equilibria"});
}

TEST_CASE("a game without an equilibrium runs, and is judged by its residual") {
  const Sandbox box;
  const Catalog catalog = catalog_with(tullock(2, 3));
  box.write("game.json", R"({"type": "own"})");
  CHECK(status_of(catalog, {"solve", box.path("game.json")}) == 1);
  REQUIRE(status_of(catalog, run_in(box) + Words{"--set", "game=game.json", "--set",
                                                 "methods.0.radius.scale=[1,2]"}) == 0);
  for (CsvRecord& run : box.csv("out/runs.csv")) {
    CHECK(run["status"] == "ok");
    CHECK((run["distance"] + run["base_distance"] + run["exponent"]).empty());
    CHECK(std::stod(run["residual"]) > 0);
  }
  CsvRecord cell = box.csv("out/cells.csv")[0];
  CHECK(cell["coverage"] == "not covered");
  CHECK(cell["never_0.1"] == "0");
  check_holds(box.read("out/report.html"), {"no equilibrium could be certified", "The median final residual"});
  CHECK_FALSE(box.has("out/figures/reach.svg"));
}

TEST_CASE("distances and residuals are right in any units") {
  for (const double unit : {1e-14, 1e12}) {
    const Results results = run_all(study_of(fmt::format(
        R"({{"game": {{"type": "cournot", "intercept": {}, "slope": {}, "costs": [0], "capacity": {}}},
        "iterations": 1, "start": {}, "methods": [{{"type": "first-order"}}]}})",
        1 / unit, 1 / unit / unit, unit, 0.6 * unit)));
    CHECK(std::abs(median_distance(results, 0) - 0.2) < 1e-12);
    // F is 0.2 / unit, and the projection cuts it at 0.6 unit.
    CHECK(std::abs(results.runs[0]->curve(kNaturalResidual)[0] / std::min(0.2 / unit, 0.6 * unit) - 1) < 1e-12);
  }
}

TEST_CASE("a wrong gradient is refused before any work") {
  const Sandbox box;
  const Catalog catalog = catalog_with(OwnGame(
      intervals(1, 0, 1), [](std::size_t, Action x) { return x[0] * (x[0] - 1); },
      [](std::size_t, Action x) { return x[0] - 1; }));
  check_holds(
      message_of<InputError>([&] { read_study(box.path("study.json"), {R"(game={"type": "own"})"}, catalog); }),
      {"study.json: game.type = \"own\"", "`gradient` disagrees"});
}

TEST_CASE("a method that leaves the set fails its runs and the command, also when they are reused") {
  const Sandbox box;
  Catalog catalog;
  catalog.add(method_with([](const Meddler&, const Round& round, const Query& query) {
    if (round.k == 50) query.played[0] = 7;
  }));
  for (const double computed : {40, 0}) {
    CHECK(status_of(catalog, run_in(box) + Words{"--set", "methods.1.type=meddler"}) == 1);
    CHECK(box.manifest("out", "runs_computed") == computed);
    for (CsvRecord& run : box.csv("out/runs.csv"))
      CHECK(run["status"] + run["failed_at"] == (run["method"] == "rpg" ? "ok" : "failed50"));
    check_holds(box.read("out/report.html"), {"5 of 5 runs failed", "left the set"});
  }
}

/// Repeats the command with the flags that `said` suggests, as a shell reads them. Gives the best median
/// distance.
double distance_after_advice(const Sandbox& box, const Words& command, const std::string& said) {
  const std::size_t flags = said.find("--set");
  REQUIRE(flags != std::string::npos);
  const std::string advice = said.substr(flags, said.find('\n', flags) - flags);
  REQUIRE(box.call(command, {"sh", "-c", "exec \"$@\" " + advice, "sh"}).status == 0);
  double best = 1;
  for (CsvRecord& cell : box.csv("out/cells.csv")) best = std::min(best, std::stod(cell["distance_median"]));
  return best;
}

TEST_CASE("a cell that hardly learns is told what to try, and that works") {
  const std::string game = GENERATE("12-natural-units.json", "05a-watts.json", "05b-small-costs.json");
  CAPTURE(game);
  const Sandbox box;
  const Words market = run_in(box) + Words{"--set", "game=" + (kFaults / game).string(),
                                           "--set", "iterations=1e5",
                                           "--set", R"(methods=[{"type": "rpg"}])",
                                           "--set", R"(delays=[{"type": "none"}])"};
  const std::string said = box.call(market).err;
  for (const std::string& text : {said, box.read("out/report.html")})
    check_holds(text, {"hardly learns", "step.scale"});
  CHECK(distance_after_advice(box, market + Words{"--no-report"}, said) < 0.02);
  CHECK(box.run("calm", {"--set", "iterations=1e4", "--set", R"(methods=[{"type": "rpg"}])"})
            .err.find("warning") == std::string::npos);
}

TEST_CASE("the advice also works for schedules that by_game names, and keeps their other keys") {
  const Sandbox box;
  box.write("named.json", R"({
    "game": {"type": "cournot", "label": "watts", "intercept": 3e-4, "slope": 3e-15,
             "costs": [2.1e-5, 3.3e-5, 4.7e-5], "capacity": 6e10},
    "iterations": 1e5, "seeds": 3,
    "by_game": {"steps": {"watts": {"offset": 900}}, "radii": {"watts": {"max": 2e10}}},
    "methods": [{"type": "rpg", "step": "steps", "radius": "radii"}]})");
  const Words run = {"run", "named.json", "--out", "out", "--no-report"};
  CHECK(distance_after_advice(box, run, box.call(run).err) < 0.02);
  for (CsvRecord& cell : box.csv("out/cells.csv")) {
    CHECK(cell["step.offset"] == "900");
    CHECK(std::stod(cell["radius.max"]) == 2e10);
  }
}

TEST_CASE(
    "an ill-conditioned game has the same distances to 1e-9, whichever compiler and libraries built the "
    "program") {
  const Sandbox box;
  REQUIRE(box.call({"run", kFaults / "13-ill-conditioned.json", "--no-report", "--out", "out"}).status == 0);
  CHECK(std::abs(std::stod(box.csv("out/runs.csv")[0]["distance"]) - 0.9560637454998719) < 1e-9);
}

}  // namespace
}  // namespace nashlag::test
