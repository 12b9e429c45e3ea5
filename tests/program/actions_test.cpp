#include <set>
#include <sstream>

#include "experiments/common/json.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

double number_at(const CsvRecord& row, const char* column) { return std::stod(row.at(column)); }

/// Its equilibrium is (2/3, 7/15), where the firms pay -4/9 and -49/225.
double duopoly_cost(std::size_t i, const Numbers& x) {
  return x[i] * (std::array{0.2, 0.4}[i] - 2 + x[0] + x[1]);
}

TEST_CASE("actions.csv and players.csv hold what trace shows, beside the equilibrium") {
  const Sandbox box;
  REQUIRE(box.run("out", {"--set", "start=random"}).status == 0);
  const std::vector<TraceStep> steps = trace_of(study_of(kSmallStudy, {"start=random"}), {3 * 5 + 2});
  Numbers mean(2);
  for (const TraceStep& step : steps) mean = {mean[0] + step.x[0] / 2000, mean[1] + step.x[1] / 2000};
  const Numbers equilibrium = {2.0 / 3, 7.0 / 15};
  const std::vector<CsvRecord> actions = box.csv("out/actions.csv");
  const std::vector<CsvRecord> players = box.csv("out/players.csv");
  REQUIRE((actions.size() == 80 && players.size() == 80));
  for (std::size_t i = 0; i < 2; ++i) {
    const CsvRecord& action = actions[34 + i];
    const CsvRecord& player = players[34 + i];
    CHECK(action.at("cell") + action.at("seed") + action.at("player") + action.at("coordinate") ==
          fmt::format("32{}0", i));
    const double x = steps.back().x[i];
    CHECK(number_at(action, "action") == x);
    CHECK(
        largest_gap({number_at(action, "average"), number_at(action, "equilibrium"), number_at(player, "cost"),
                     number_at(player, "equilibrium_cost"), number_at(player, "distance")},
                    {mean[i], equilibrium[i], duopoly_cost(i, steps.back().x), duopoly_cost(i, equilibrium),
                     std::abs(x / equilibrium[i] - 1)}) < 1e-12);
  }
  const double averaged = std::hypot(mean[0] - equilibrium[0], mean[1] - equilibrium[1]) /
                          std::hypot(equilibrium[0], equilibrium[1]);
  CHECK(std::abs(number_at(box.csv("out/runs.csv")[17], "average_distance") - averaged) < 1e-12);
}

TEST_CASE("each run is shown beside the equilibrium that it ended nearest to, or beside none") {
  const Sandbox box;
  const auto run = [&](const std::string& cost) {
    const std::string game =
        R"(game={"type": "formula", "players": 2, "sets": {"type": "box", "lower": [-1], "upper": [1]}, "cost": ")";
    REQUIRE(box.run("out", {"--set", game + cost + "\"}", "--set", "start=random", "--set",
                            R"(methods=[{"type": "first-order", "step": {"scale": 30}}])"})
                .status == 0);
    return box.csv("out/actions.csv");
  };
  std::set<double> ends;
  for (const CsvRecord& row : run("-x[0] * x[1]")) {
    CHECK(row.at("action") == row.at("equilibrium"));
    ends.insert(number_at(row, "action"));
  }
  CHECK(ends == std::set<double>{-1, 1});
  CHECK(run("(1 - 2 * i) * (x[0] - x[1])**2").at(0).at("equilibrium").empty());
  CHECK(box.csv("out/players.csv").at(0).at("distance").empty());
  CHECK(box.call({"report", "out"}).err.find("gnuplot") == std::string::npos);
}

TEST_CASE("a large study keeps the actions of its first seeds, unless it says otherwise") {
  const auto kept = [](const std::vector<std::string>& overrides) {
    return study_of(kSmallStudy, overrides).plan.action_seeds;
  };
  CHECK(kept({"seeds=625"}) == 625);
  CHECK(kept({"seeds=12500"}) == 625);
  CHECK(kept({"seeds=12500", "actions=true"}) == 12500);
  CHECK(kept({"actions=false"}) == 0);
  CHECK(kept({"actions=2"}) == 2);
  CHECK(kept({"methods.0.step.scale={\"from\": 1, \"to\": 3000}"}) == 0);
  CHECK(kept({"seeds=600", R"(game={"type": "thermal-random", "buildings": 50, "slots": 4})"}) ==
        500'000 / (8 * 200));
  check_holds(message_of<InputError>([&] { kept({"actions=all"}); }), {"actions", "true, false"});
}

TEST_CASE("the tables do not depend on which actions the store happens to hold") {
  const Sandbox box;
  const Words few = {"--set", "actions=2"};
  REQUIRE(box.run("all").status == 0);
  REQUIRE(box.run("out", few).status == 0);
  CHECK(box.csv("out/actions.csv").size() == 32);
  CHECK((box.read("out/runs.csv") == box.read("all/runs.csv")));
  const std::string tables = box.tables("out");
  REQUIRE(box.run("out").status == 0);
  CHECK(box.manifest("out", "runs_computed") == 8 * 3);
  CHECK((box.tables("out") == box.tables("all")));
  REQUIRE(box.run("out", few).status == 0);
  CHECK(box.manifest("out", "runs_computed") == 0);
  CHECK((box.tables("out") == tables));
}

TEST_CASE("the averaged point can rank and tune, and the report draws the actions and the path") {
  const Sandbox box;
  box.write("out/actions.csv", "mine");
  const Outcome outcome = box.call(
      {"run", "study.json", "--out", "out", "--set", R"(tune={"seeds": 3, "by": "average_distance"})"});
  REQUIRE(outcome.status == 0);
  CHECK(box.read("out/actions.csv") == "mine");
  CHECK(outcome.err.find("gnuplot") == std::string::npos);
  CHECK(box.csv("out/tuned_actions.csv").size() == 24);
  const CsvRecord chosen = box.csv("out/tuned.csv").at(0);
  CHECK(chosen.at("score") == chosen.at("average_distance_median"));
  check_holds(box.read("out/report.html"), {"figures/actions", "figures/players", "figures/path",
                                            "figures/average_distance", "<td>0.6667</td>"});
  const std::vector<CsvRecord> path = box.csv("out/figures/path.csv");
  CHECK(path.at(0).at("x") + path.at(0).at("y") == "0.50.5");
}

TEST_CASE("the figures of what was learned are drawn whatever the shape of the game") {
  const Sandbox box;
  const auto game = [](const std::string& rest) {
    return R"(game={"type": "formula", "cost": "(x[i] - 0.5)**2", "sets": {"type": "box", "lower": [0], "upper": [1]}, )" +
           rest + "}";
  };
  const Words still = {"run",   "study.json",
                       "--out", "out",
                       "--set", "iterations=3",
                       "--set", R"(delays=[{"type": "none"}])",
                       "--set", R"(methods=[{"type": "first-order", "label": "`x` @y \"equilibrium\""}])"};
  for (const std::string& choice : {game(R"("players": 1)"), game(R"("players": 2)"), game(R"("players": 300)"),
                                    "game=" + (kGames / "rock-paper-scissors.json").string()}) {
    const Outcome outcome = box.call(still + Words{"--set", choice});
    CAPTURE(choice, outcome.err);
    CHECK(std::ranges::count(outcome.err, '\n') == 3);  // The start, the remark on the search, and the end.
    CHECK(box.has("out/figures/actions.png"));
  }
}

TEST_CASE("trace prints every nth iteration, and the last") {
  const Sandbox box;
  const Words one = {"trace", "study.json",
                     "--set", "seeds=1",
                     "--set", R"(methods=[{"type": "rpg"}])",
                     "--set", R"(delays=[{"type": "none"}])"};
  const std::string all = box.call(one).out;
  std::istringstream lines(box.call(one + Words{"--every", "9e2"}).out);
  Numbers shown;
  for (std::string line; std::getline(lines, line);) {
    CHECK(all.find(line) != std::string::npos);
    shown.push_back(Input(parse_json(line, ""), "").number_or("k", 0));
  }
  CHECK(shown == Numbers{0, 900, 1800, 2000});
  for (const char* bad : {"0", "1.5", "often", "1e999"})
    check_holds(box.call(one + Words{"--every", bad}).err, {"--every", "whole number"});
}

}  // namespace
}  // namespace nashlag::test
