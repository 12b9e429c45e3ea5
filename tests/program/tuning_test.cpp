#include "experiments/summary/statistics.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const Words kTuned = {
    "--set", R"(tune={"seeds": 6})",
    "--set", "methods.0.step.scale=[0.01,3,1000]",
    "--set", "methods.1.step.scale=[0.001,0.003]",
    "--set", R"(claims=[{"says": "rpg leads", "measure": "distance", "of": {"method": "gold"},
                                           "over": {"method": "rpg"}, "above": 1}])"};

/// The cell of that row's method and delay with the lowest value in a column.
std::string lowest_cell(std::vector<CsvRecord> cells, const CsvRecord& row, const std::string& column) {
  std::erase_if(cells, [&](CsvRecord& cell) {
    return cell["method"] != row.at("method") || cell["delay"] != row.at("delay") || cell[column].empty();
  });
  return std::min_element(cells.begin(), cells.end(),
                          [&](const CsvRecord& a, const CsvRecord& b) {
                            return std::stod(a.at(column)) < std::stod(b.at(column));
                          })
      ->at("cell");
}

TEST_CASE("tune takes the lowest median, and judges it on the seeds that follow") {
  const Sandbox box;
  const Outcome outcome = box.run("out", kTuned);
  REQUIRE(outcome.status == 0);
  REQUIRE(box.run("plain", kTuned + Words{"--set", "tune=null", "--set", "claims=[]"}).status == 0);
  REQUIRE(box.run("fresh", kTuned + Words{"--set", "tune=null", "--set", "claims=[]", "--set",
                                          R"(seeds={"from": 5, "to": 10})"})
              .status == 0);
  CHECK((box.read("out/cells.csv") == box.read("plain/cells.csv")));
  CHECK(box.manifest("out", "runs_computed") == 10 * 5 + 4 * 6);
  const std::vector<CsvRecord> tuned = box.csv("out/tuned.csv");
  REQUIRE(tuned.size() == 4);
  for (const CsvRecord& row : tuned) {
    CHECK(row.at("cell") == lowest_cell(box.csv("out/cells.csv"), row, "distance_median"));
    const CsvRecord direct = box.csv("fresh/cells.csv").at(std::stoul(row.at("cell")));
    for (const char* column : {"step.scale", "distance_median", "distance_low", "distance_high"})
      CHECK(row.at(column) == direct.at(column));
    const bool is_rpg = row.at("method") == "rpg";
    CHECK(Words{row.at("on_edge"), row.at("grid_points"), row.at("rank")} ==
          (is_rpg ? Words{"false", "3", "1"} : Words{"true", "2", "2"}));
  }
  check_holds(outcome.err,
              {"budgets are unequal", "rpg 3, gold 2", "on the edge of its grid (highest step.scale)"});
  check_holds(outcome.out, {"step.scale=3", "rpg leads", "holds"});
}

TEST_CASE("a method with nothing to tune is not short of a budget, and its caveat goes with each comparison") {
  const Sandbox box;
  const Outcome outcome = box.run("out", {"--set", "tune={}", "--set", R"(methods.1={"type": "orthogonal"})"});
  REQUIRE(outcome.status == 0);
  CHECK(outcome.err.find("unequal") == std::string::npos);
  REQUIRE(box.call({"report", "out"}).status == 0);
  for (const std::string& text : {outcome.out, box.read("out/report.html"), box.read("out/tuned.csv")})
    check_holds(text, {"assumes more than the paper", "has no proof"});
  check_holds(box.read("out/report.html"), {"the best of 3 grid points,"});
  CHECK(box.csv("out/cells.csv").back().at("step.scale").empty());
}

TEST_CASE("a caveat goes with a comparison also if its method is mixed with one that has a theorem") {
  const Sandbox box;
  const std::string mix = R"(methods.1={"type": "by-player", "each": [{"type": "robust"}, {"type": "rpg"}]})";
  const Outcome outcome = box.run("out", {"--set", "tune={}", "--set", mix});
  REQUIRE(outcome.status == 0);
  REQUIRE(box.call({"report", "out"}).status == 0);
  for (const std::string& text : {outcome.out, box.read("out/report.html")})
    check_holds(text, {"by-player includes robust, which assumes more than the paper"});
}

TEST_CASE("with tune, a claim speaks of the fresh seeds") {
  const Sandbox box;
  REQUIRE(box.run("out", kTuned).status == 0);
  std::map<std::string, Numbers> distances;
  for (const CsvRecord& run : box.csv("out/tuned_runs.csv"))
    distances[run.at("method") + run.at("delay")].push_back(std::stod(run.at("distance")));
  const double worst =
      std::min(median_of(ratios_of(distances["golduniform 20"], distances["rpguniform 20"])).value,
               median_of(ratios_of(distances["gold2k^0.5"], distances["rpg2k^0.5"])).value);
  CHECK(std::stod(box.csv("out/claims.csv").at(0)["value"]) == worst);
}

TEST_CASE("cells are chosen and ranked by any measure") {
  const Sandbox box;
  REQUIRE(box.run("out", kTuned + Words{"--set", "tune.by=final_move"}).status == 0);
  for (const CsvRecord& row : box.csv("out/tuned.csv")) {
    CHECK(row.at("cell") == lowest_cell(box.csv("out/cells.csv"), row, "final_move"));
    CHECK(row.at("score") == row.at("final_move"));
  }
  REQUIRE(box.run("out", {"--set", "rank_by=exponent"}).status == 0);
  CHECK_FALSE(box.has("out/tuned.csv"));
  CHECK_FALSE(box.has("out/claims.csv"));
  const std::vector<CsvRecord> cells = box.csv("out/cells.csv");
  for (const CsvRecord& cell : cells) {
    const auto is_ahead = [&](const CsvRecord& other) {
      return other.at("delay") == cell.at("delay") &&
             std::stod(other.at("exponent")) < std::stod(cell.at("exponent"));
    };
    CHECK(std::stol(cell.at("rank")) == 1 + std::count_if(cells.begin(), cells.end(), is_ahead));
  }
  check_holds(
      box.run("out", {"--set", "rank_by=potential_gap", "--set", "game=" + (kGames / "skew.json").string()})
          .err,
      {"there is no potential_gap for 8 cells"});
}

TEST_CASE("a tuned study resumes in its second stage, and opens from its store") {
  const Sandbox box;
  REQUIRE(box.run("out", kTuned).status == 0);
  const std::string tables = box.tables("out");
  const std::string log = box.read("out/nashlag-store/runs.log");
  box.write("out/nashlag-store/runs.log", log.substr(0, log.size() / 74 * 70));
  check_holds(box.call({"report", "out"}).err, {"second stage"});
  REQUIRE(box.run("out", kTuned + Words{"--threads", "1"}).status == 0);
  CHECK(box.manifest("out", "runs_computed") == 4);
  CHECK((box.tables("out") == tables));
  REQUIRE(box.call({"merge", "out", "--out", "opened", "--no-report"}).status == 0);
  CHECK((box.tables("opened") == tables));
}

TEST_CASE("merged shards say how to run the second stage, which gives the same bytes") {
  const Sandbox box;
  REQUIRE(box.run("whole", kTuned).status == 0);
  for (const std::string shard : {"0", "1"}) {
    REQUIRE(box.run(shard, kTuned + Words{"--shard", shard + "/2"}).status == 0);
    CHECK_FALSE(box.has(shard + "/claims.csv"));
  }
  const Outcome merged = box.call({"merge", "0", "1", "--out", "merged", "--no-report"});
  CHECK(merged.status == 0);
  check_holds(merged.err, {"second stage", "nashlag run study.json --set", "--out merged"});
  CHECK_FALSE(box.has("merged/claims.csv"));
  REQUIRE(box.run("merged", kTuned).status == 0);
  CHECK(box.manifest("merged", "runs_computed") == 24);
  CHECK((box.tables("merged") == box.tables("whole")));
}

TEST_CASE("tune passes over points that cannot run, and a method that has no other stays in the table") {
  const Sandbox box;
  REQUIRE(box.run("out", {"--set", "tune={}", "--set", "methods.0.radius.scale=[1,50]", "--set",
                          "methods.1.radius.scale=50"})
              .status == 0);
  std::vector<CsvRecord> tuned = box.csv("out/tuned.csv");
  CHECK(Words{tuned[0]["radius.scale"], tuned[0]["grid_points"], tuned[0]["runs_ok"]} == Words{"1", "3", "16"});
  CHECK(Words{tuned[1]["coverage"], tuned[1]["distance_median"], tuned[1]["rank"]} ==
        Words{"invalid", "", "2"});
}

TEST_CASE("fresh seeds follow those of every point of vary") {
  const Plan plan = study_of(kSmallStudy, {R"(vary={"game.slope": [1, 2]})", "own_seeds=true"}).plan;
  const Plan fresh = likely_fresh_plan(plan, 3);
  CHECK(plan.seed_of(plan.run_count() - 1) == 9);
  CHECK(fresh.seed_of(0) == 10);
  CHECK(fresh.seed_of(fresh.run_count() - 1) == 15);
}

TEST_CASE("a user's file is not replaced by a table of the second stage") {
  const Sandbox box;
  box.write("out/tuned.csv", "mine");
  CHECK(box.run("out").status == 0);
  CHECK(box.run("out", kTuned).status == 2);
  CHECK(box.read("out/tuned.csv") == "mine");
}

}  // namespace
}  // namespace nashlag::test
