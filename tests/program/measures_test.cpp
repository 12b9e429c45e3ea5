#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr const char* kWithMeasures = R"json({
  "game": {"type": "formula", "constants": {"c": [0.2, 0.4]}, "define": {"S": "x[0] + sum(x[1])"},
           "sets": [{"type": "box", "lower": [0], "upper": [1]}, {"type": "box", "lower": [0, 0], "upper": [1, 1]}],
           "cost": ["x[0] * (c[0] - 2 + S)", "sum(y * (c[1] - 2 + S) + y ** 2 for y in x[1])"]},
  "iterations": 500, "seeds": 3, "methods": [{"type": "rpg"}], "delays": [{"type": "uniform", "max": 9}],
  "measures": ["residual", {"name": "mix", "formula": "c[1] * S - 3 * base[1][0] + star[0] / k"},
               {"name": "never", "formula": "log(-1 - x[0])"}]})json";

TEST_CASE("a formula measures the played, unperturbed and equilibrium actions at each recorded iteration") {
  const Study study = study_of(kWithMeasures);
  const RunResult run = *run_all(study).runs[1];
  const std::vector<TraceStep> steps = trace_of(study, {1});
  const double star = study.games[0].solution.equilibria[0].point[0];
  Numbers expected;
  for (const std::uint32_t k : study.plan.recorded) {
    const TraceStep& step = steps[k - 1];
    expected.push_back(0.4 * (step.played[0] + step.played[1] + step.played[2]) - 3 * step.x[1] + star / k);
  }
  CHECK(largest_gap({run.curve("mix").begin(), run.curve("mix").end()}, expected) < 1e-14);
  CHECK(run.failed_at == 0);
  CHECK(std::isnan(run.last("never")));
  CHECK(run.learned->action == run_all(study_of(kWithMeasures, {"measures=null"})).runs[1]->learned->action);
}

TEST_CASE("a game's own names win over those of a measure, and star is the nearest equilibrium") {
  const std::string own_k = R"(measures=[{"name": "m", "formula": "k"}])";
  CHECK(run_all(study_of(kWithMeasures, {own_k, "game.constants.k=7"})).runs[0]->last("m") == 7);
  const Results wells = run_all(study_of(
      kWithMeasures,
      {R"(game={"type": "formula", "players": 1, "sets": {"type": "box", "lower": [-2], "upper": [2]}, "cost": "(x[0]**2 - 1)**2"})",
       R"(measures=[{"name": "side", "formula": "star[0]"}, {"name": "own", "formula": "x[0]"}])",
       "start=random", "seeds=8", "iterations=1"}));
  std::set<double> sides;
  wells.visit(0, [&](const RunResult* run) {
    CHECK(run->last("side") * run->last("own") > 0);
    sides.insert(std::round(run->last("side")));
  });
  CHECK(sides == std::set<double>{-1, 1});
}

TEST_CASE("a bad measure is refused with its key and the rule") {
  const auto fault = [](const std::string& entries, const std::string& more = "seeds=1") {
    return message_of<InputError>([&] { study_of(kWithMeasures, {"measures=[" + entries + "]", more}); });
  };
  const auto named = [](const std::string& name, const std::string& formula = "k") {
    return fmt::format(R"({{"name": "{}", "formula": "{}"}})", name, formula);
  };
  check_holds(fault(R"("distanse")"), {"measures.0", "did you mean \"distance\""});
  check_holds(fault("3"), {"measures.0", "formula"});
  check_holds(fault(R"({"name": "a"})"), {"measures.0", "formula"});
  check_holds(fault(R"({"name": "a", "function": "f"})"), {"measures.0.function", "Python"});
  for (const char* name : {"", "=1", "../a", "a,b"})
    check_holds(fault(named(name)), {"measures.0.name", "a letter"});
  for (const char* name : {"seed", "distance", "exponent", "residual_over_first", "iterations_to_5"})
    check_holds(fault(named(name)), {"measures.0.name", "choose another"});
  check_holds(fault(named("a_exponent") + "," + named("a")), {"measures.1.name", "a_exponent"});
  check_holds(fault(named("a", "x[i]")), {"measures.0.formula", "cannot depend on i"});
  check_holds(fault(named("a", "x")), {"is a list"});
  check_holds(fault(named("a", "1 if k > 5 else 0")), {"x, base, star or k"});
  check_holds(fault(named("a", "x[5]"), R"(game=["cournot10.json", "kelly4.json"])"),
              {"out of range", "kelly4"});
}

TEST_CASE("an own measure tunes, ranks, is claimed and drawn, and is stored by its definition") {
  const Sandbox box;
  const auto with = [](const std::string& formula) {
    return Words{
        "--set", R"(measures=[{"name": "loss", "formula": ")" + formula + R"("}])",
        "--set", "tune.by=loss",
        "--set", "methods.0.radius.scale=[0.5,1]",
        "--set", R"(claims=[{"says": "low", "measure": "loss", "of": {"method": "rpg"}, "below": -1}])"};
  };
  REQUIRE(box.call(Words{"run", "study.json", "--out", "out"} + with("-x[0] - x[1]")).status == 0);
  CHECK(box.csv("out/claims.csv")[0]["verdict"] == "holds");
  for (CsvRecord& cell : box.csv("out/tuned.csv")) CHECK(cell["score"] == cell["loss_median"]);
  CHECK(std::stod(box.csv("out/runs.csv")[0]["loss"]) < -1);
  check_holds(box.read("out/curves.csv"), {"\n0,loss,2000,5,"});
  check_holds(box.read("out/figures/measure-loss.gp"), {"y_log = 0"});
  CHECK(box.has("out/figures/measure-loss.svg"));
  CHECK(box.read("out/report.html").find("Not drawn") == std::string::npos);

  REQUIRE(box.call({"merge", "out", "--out", "opened", "--no-report"}).status == 0);
  CHECK((box.tables("opened") == box.tables("out")));
  const auto computed = [&](const Words& words) {
    return box.run("out", words).status == 0 ? box.manifest("out", "runs_computed") : -1;
  };
  CHECK(computed(with("-x[0] - x[1]")) == 0);
  CHECK(computed({}) == 0);
  REQUIRE(box.run("plain").status == 0);
  CHECK((box.tables("out") == box.tables("plain")));
  CHECK(computed(with("-x[0]")) >= 70);
  CHECK(computed(with("-x[0] - x[1]")) == 0);
}

}  // namespace
}  // namespace nashlag::test
