#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Outcome run_fault(const Sandbox& box, const std::string& name, const Words& more) {
  Outcome outcome = box.call(Words{"run", (kFaults / name).string(), "--out", "out"} + more);
  CAPTURE(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome;
}

bool doubts_learning(const std::string& text) {
  return text.find("hardly learns") != std::string::npos || text.find("moves away") != std::string::npos ||
         text.find("ends far") != std::string::npos;
}

TEST_CASE(
    "a run that ends on a continuum is measured from the equilibrium that it found, and ranked by its gap") {
  const Sandbox box;
  const Outcome outcome = run_fault(box, "17-consensus.json", {});
  check_holds(outcome.err, {"continuum", "4 runs led to an equilibrium that the search had not listed"});
  CHECK_FALSE(doubts_learning(outcome.err));
  for (const CsvRecord& run : box.csv("out/runs.csv")) {
    CHECK(std::stod(run.at("distance")) < 1e-6);
    CHECK(std::stod(run.at("nash_gap")) < 1e-4);
  }
  CHECK(std::abs(std::stod(box.csv("out/actions.csv").at(0).at("equilibrium")) - 20.3497) < 1e-4);
  const std::string report = box.read("out/report.html");
  CHECK(report.find("This ranking is by the Nash gap") < report.find("The CSV files go by distance"));
  CHECK(report.find("figures/nash_gap") < report.find("figures/distance"));
  REQUIRE(box.call({"merge", "out", "--out", "again", "--no-report"}).status == 0);
  CHECK(box.tables("again") == box.tables("out"));
  run_fault(box, "17-consensus.json", {"--set", "rank_by=distance", "--no-report"});
  CHECK_FALSE(box.csv("out/runs.csv").at(0).contains("nash_gap"));
}

TEST_CASE("runs that reach a kink or a pure equilibrium are not told that they fail to learn") {
  for (const char* game : {"16-weakest-link.json", "18-norm-kink.json", "19-strict-missed.json"}) {
    const Sandbox box;
    const Outcome outcome = box.run("out", {"--set", "game=" + (kFaults / game).string(), "--set",
                                            "iterations=2e4", "--set", R"(methods=[{"type": "orthogonal"}])",
                                            "--set", R"(delays=[{"type": "none"}])", "--set", "start=random"});
    CAPTURE(game, outcome.err);
    CHECK((outcome.status == 0 && !doubts_learning(outcome.err)));
  }
}

TEST_CASE("a method that ends far from the equilibrium is told so, and one that ends near it is not",
          "[long]") {
  const Sandbox box;
  check_holds(run_fault(box, "22-log-utility.json", {"--no-report"}).err,
              {"ends far from any equilibrium, at a distance of 23", "Nash gap"});
  const std::string kinked = run_fault(box, "23-fused-kink.json", {"--no-report"}).err;
  check_holds(kinked, {"orthogonal, uniform 100): it ends far", "orthogonal, 5k^0.5): it ends far"});
  CHECK(kinked.find("rpg") == std::string::npos);
}

TEST_CASE("a loss that a claim, a figure, tuning or a ranking names is measured, stored and drawn") {
  const Sandbox box;
  const Outcome outcome = box.call(
      {"run", "study.json", "--out", "out", "--set", R"(tune={"by": "base_nash_gap_tail", "seeds": 6})",
       "--set", "rank_by=regret", "--set", R"(figures=[{"name": "welfare", "measure": "social_cost"}])",
       "--set",
       R"(claims=[{"says": "gold regrets more", "measure": "regret", "of": {"method": "gold", "delay": "uniform 20"}, "minus": {"method": "rpg"}, "above": 0}])"});
  REQUIRE(outcome.status == 0);
  check_holds(outcome.out, {"less the first"});
  Numbers differences(6);
  for (const CsvRecord& run : box.csv("out/tuned_runs.csv")) {
    if (run.at("delay") != "uniform 20") continue;
    differences.at(std::stoul(run.at("seed")) - 5) +=
        (run.at("method") == "gold" ? 1 : -1) * std::stod(run.at("regret"));
    CHECK(std::stod(run.at("base_nash_gap_tail")) > 0);
  }
  std::ranges::sort(differences);
  CHECK(std::abs(std::stod(box.csv("out/claims.csv").at(0).at("value")) -
                 (differences[2] + differences[3]) / 2) < 1e-15);
  const std::vector<CsvRecord> players = box.csv("out/players.csv");
  CHECK(std::max(std::stod(players[0].at("regret")), std::stod(players[1].at("regret"))) ==
        std::stod(box.csv("out/runs.csv")[0].at("regret")));
  CHECK(std::stod(players[0].at("base_nash_gap")) >= 0);
  for (const std::string figure : {"welfare", "regret", "social_cost", "player-regrets"})
    check_holds(box.read("out/figures/" + figure + ".gp"), {"y_log = 0"});
  check_holds(box.read("out/figures/player-gaps.gp"), {"y_log = 1"});
  REQUIRE(box.call({"merge", "out", "--out", "again", "--no-report"}).status == 0);
  CHECK(box.tables("again") == box.tables("out"));
}

TEST_CASE("a ratio of a measure that can be negative is refused, in favour of a difference") {
  const auto fault = [](const std::string& set) {
    return message_of<InputError>([&] { study_of(kSmallStudy, {set}); });
  };
  const auto claim = [&](const std::string& keys) {
    return fault(R"(claims=[{"says": "s", "of": {"method": "gold"}, "above": 1, )" + keys + "}]");
  };
  constexpr const char* kRival = R"({"method": "rpg", "best": true})";
  check_holds(claim(fmt::format(R"("measure": "regret", "over": {})", kRival)),
              {"claims.0.over", "regret can be negative", "\"minus\""});
  check_holds(claim(fmt::format(R"("measure": "social_cost_tail", "under": {})", kRival)),
              {"claims.0.under", "\"minus\""});
  check_holds(claim(fmt::format(R"("measure": "distance", "minus": {0}, "over": {0})", kRival)),
              {"cannot stand beside"});
  check_holds(claim(fmt::format(R"("measure": "distance", "minus": {}, "across": "geometric_mean")", kRival)),
              {"claims.0.across"});
  check_holds(claim(R"("measure": "regret", "statistic": "relative_width")"), {"claims.0.statistic"});
  check_holds(fault("rank_by=regret_over_first"), {"rank_by", "is a ratio"});
  check_holds(
      fault(fmt::format(
          R"(tables=[{{"caption": "c", "columns": {{"r": {{"measure": "regret", "of": {{"method": "gold"}}, "over": {}}}}}}}])",
          kRival)),
      {"\"minus\""});
  check_holds(fault("rank_by=nash_gaps"), {"did you mean \"nash_gap\""});
  check_holds(fault(R"(measures=["distance_tail_tail"])"), {"measures.0", "is no built-in measure"});
}

TEST_CASE("a user's own measure keeps a name that a loss has too") {
  const Study study =
      study_of(kSmallStudy, {R"(measures=["regret_tail", {"name": "regret", "formula": "7"}])"});
  const RunResult run = run_batch(study.batch_of(std::vector<std::size_t>{0}))[0];
  CHECK(Numbers{run.last("regret"), run.last("regret_tail")} == Numbers{7, 7});
  CHECK(run.learned->regrets.empty());
}

}  // namespace
}  // namespace nashlag::test
