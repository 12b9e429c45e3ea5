#include <sstream>

#include "experiments/common/json.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

TEST_CASE("solve prints a row per player") {
  const Sandbox box;
  box.write("game.json",
            R"({"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.5], "capacity": 1})");
  const Value printed = parse_json(box.call({"solve", "game.json"}).out, "");
  const Input answer(printed, "");
  CHECK(largest_gap({answer["equilibrium"].items()[0].numbers()[0],
                     answer["equilibrium"].items()[1].numbers()[0], answer["potential"].number()},
                    {0.7, 0.4, -0.93}) < 1e-10);
  CHECK(answer["residual"].number() <= 1e-10);
}

TEST_CASE("solve and run each say which kind of file they want") {
  const Sandbox box;
  check_holds(box.call({"solve", "study.json"}).err, {"study.json: is a study file", "game file"});
  box.write("other.json", R"({"game": "games/mine.json"})");
  check_holds(box.call({"solve", "other.json"}).err, {"Its game is in games/mine.json"});
  check_holds(box.call({"run", kGames / "skew.json"}).err, {"skew.json: is a game file", "study file"});
}

TEST_CASE("trace ends where run does") {
  const Sandbox box;
  CHECK(box.call({"trace", "study.json"}).status == 2);
  const Words one = {"--set", "seeds=[3]",
                     "--set", R"(methods=[{"type": "rpg"}])",
                     "--set", R"(delays=[{"type": "uniform", "max": 9}])",
                     "--set", "game.costs=[0.2,0.5]"};
  std::istringstream lines(box.call(Words{"trace", "study.json"} + one).out);
  std::vector<Value> steps;
  for (std::string line; std::getline(lines, line);) steps.push_back(parse_json(line, ""));
  REQUIRE(steps.size() == 2001);
  CHECK(to_json(steps[0]) == R"({"centre": [[0.5], [0.5]], "radius": [0.5, 0.5]})");
  CHECK(steps.back().keys == Words{"k", "x", "u", "played", "cost", "delay", "used"});
  const std::vector<Input> played = Input(steps.back(), "")["played"].items();
  REQUIRE(box.run("out", one).status == 0);
  const double distance =
      std::hypot(played[0].numbers()[0] - 0.7, played[1].numbers()[0] - 0.4) / std::hypot(0.7, 0.4);
  CHECK(std::abs(std::stod(box.csv("out/runs.csv")[0]["distance"]) - distance) < 1e-11);
}

TEST_CASE("list shows every kind of part, and every command's help an example") {
  const Sandbox box;
  check_holds(
      box.call({"list"}).out,
      {"thermal-random:", "kelly:", "simplex:", "rpg-tracking:", "barrier:", "pareto:", "exponent 0.35"});
  CHECK(box.call({"--version"}).out == fmt::format("nashlag {}\n", version()));
  for (const std::string command :
       {"run", "merge", "report", "solve", "trace", "list", "profile", "init", "reproduce", "studies"}) {
    check_holds(box.call({command, "--help"}).out, {"Example:\n  nashlag " + command});
  }
}

TEST_CASE("a bad command line exits 2 and writes nothing") {
  const Sandbox box;
  for (const Words& words : std::vector<Words>{
           {}, {"rnu"}, {"run"}, {"run", "none.json"}, {"report", "."}, {"solve", "study.json"}}) {
    CAPTURE(words);
    CHECK(box.call(words).status == 2);
  }
  for (const Words& more : std::vector<Words>{{"--threads", "0"},
                                              {"--threads", "-1"},
                                              {"--shard", "3/3"},
                                              {"--shard", "1"},
                                              {"--simd", "mmx"},
                                              {"--memory", "5"},
                                              {"--set", "seeds"},
                                              {"--fast"}}) {
    CAPTURE(more);
    CHECK(box.run("out", more).status == 2);
  }
  CHECK_FALSE(box.has("out"));
}

TEST_CASE("init copies studies that can all run, and replaces nothing") {
  const Sandbox box;
  REQUIRE(box.call({"init", "mine"}).status == 0);
  for (const auto& file : std::filesystem::directory_iterator(box.path("mine/studies"))) {
    CAPTURE(file.path());
    const Study study = read_study(file.path(), {}, builtins());
    const std::vector<Cell>& cells = study.plan.cells;
    CHECK(study.question.tuned() == (study.plan.budget > 0));
    // The league enters barrier on every game, and it needs boxes.
    CHECK(std::all_of(cells.begin(), cells.end(), [](const Cell& cell) {
      return cell.valid() || cell.note.starts_with("barrier cannot run");
    }));
  }
  box.write("mine/studies/paper.json", "edited");
  CHECK(box.call({"init", "mine"}).status == 2);
  CHECK(box.read("mine/studies/paper.json") == "edited");
}

TEST_CASE("profile gives a table and a picture") {
  const Sandbox box;
  check_holds(box.call({"profile", "study.json", "--set", R"(methods=[{"type": "rpg"}])"}).out,
              {"directions", "step and projection", "100%"});
  check_holds(box.read("out/profile/figures/phases-1.svg"), {"step and projection"});
}

}  // namespace
}  // namespace nashlag::test
