#include "experiments/plan/names.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

using Seeds = std::vector<std::uint64_t>;

std::string error_with(const Words& overrides) {
  return message_of<InputError>([&] { study_of(kSmallStudy, overrides); });
}

void check_resolved_study_is_equal(const Study& study) {
  const Plan again = read_study(study.plan.study, "elsewhere/resolved.json", {}, builtins()).plan;
  CHECK(again.fingerprint() == study.plan.fingerprint());
  CHECK(again.field_names() == study.plan.field_names());
}

TEST_CASE("a range of seeds has both its ends") {
  CHECK(study_of(kSmallStudy, {R"(seeds={"from": 100, "to": 103})"}).plan.seeds == Seeds{100, 101, 102, 103});
  CHECK(study_of(kSmallStudy, {R"(seeds={"from": 1, "to": 6, "by": 2})"}).plan.seeds == Seeds{1, 3, 5});
  check_holds(error_with({R"(seeds={"from": 5, "to": 4})"}), {"seeds.to = 4", "from 5"});
  check_holds(error_with({R"(seeds={"from": 0.5, "to": 4})"}), {"seeds.from = 0.5", "whole"});
  check_holds(error_with({R"(seeds={"from": 0, "to": 1e15})"}), {"limit of 10000000 runs"});
}

TEST_CASE("a varied game is the game written out, by path too, and has a column") {
  const Sandbox box;
  box.write("game.json",
            R"({"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4], "capacity": 1})");
  const Words varied = {"--set", "game=game.json", "--set",
                        R"(vary={"game.costs.1": [0.3, 0.5], "game.intercept": {"from": 2, "to": 3}})"};
  REQUIRE(box.run("out", varied).status == 0);
  std::vector<CsvRecord> cells = box.csv("out/cells.csv");
  REQUIRE(cells.size() == 32);
  CHECK(Words{cells[16]["game"], cells[16]["game.costs.1"], cells[16]["game.intercept"]} ==
        Words{"game", "0.5", "2"});
  REQUIRE(box.run("out", {"--set", "game.costs.1=0.5"}).status == 0);
  CHECK(box.manifest("out", "runs_computed") == 0);
  CHECK(box.csv("out/cells.csv")[0]["distance_median"] == cells[16]["distance_median"]);
}

TEST_CASE("vary reaches a key that has a default, and into a series") {
  const std::string game = R"(game={"type": "thermal-random", "buildings": 3, "slots": 2})";
  const Study seeded = study_of(kSmallStudy, {game, R"(vary={"game.seed": [4, 7]})"});
  CHECK(seeded.games[1].digest == study_of(kSmallStudy, {game, "game.seed=7"}).games[0].digest);
  check_resolved_study_is_equal(seeded);

  const Sandbox box;
  box.write("prices.csv", "price\n1\n2\n3\n4\n");
  const auto read = [&](const std::string& more) {
    return read_study(box.path("study.json"),
                      {game, R"(game.energy_price={"csv": "prices.csv", "column": "price", "count": 2})", more},
                      builtins());
  };
  CHECK(read(R"(vary={"game.energy_price.skip": [0, 2]})").games[1].digest ==
        read("game.energy_price=[3, 4]").games[0].digest);
}

TEST_CASE("a bad vary is refused by its key") {
  check_holds(error_with({R"(vary={"slope": [1]})"}), {"study.json: vary.slope", "game.peak_price"});
  check_holds(error_with({R"(vary={"game.slop": [1]})"}), {"vary, at game.slop=1", "did you mean \"slope\""});
  check_holds(error_with({R"(vary={"game.costs": [1]})"}), {"vary.game.costs", "game.costs.0"});
  check_holds(error_with({R"(vary={"game.costs.2": [1]})"}), {"vary.game.costs.2", "list of 2"});
  check_holds(error_with({R"(vary={"game.costs.+": [1]})"}), {"vary.game.costs.+", "dotted key"});
  check_holds(error_with({R"(vary={"game.label": [1]})"}), {"game.label", "unknown key"});
  check_holds(error_with({R"(vary={"game.type": [1]})"}), {"vary.game.type", "must name a number"});
  check_holds(error_with({R"(vary={"game.slope": [1, -1]})"}), {"at game.slope=-1", "above 0"});
  check_holds(error_with({R"(vary={"game.slope": {"from": 1, "to": 1e5}})"}), {"limit of 250000 cells"});
}

TEST_CASE("with own_seeds each point of vary has other seeds, and is stored under them") {
  const Sandbox box;
  const Words own = {"--set", R"(vary={"game.slope": [1, 2]})", "--set", "own_seeds=true"};
  REQUIRE(box.run("out", own).status == 0);
  std::vector<CsvRecord> runs = box.csv("out/runs.csv");
  CHECK(Words{runs[39]["seed"], runs[40]["seed"], runs[79]["seed"]} == Words{"4", "5", "9"});
  REQUIRE(box.call({"merge", "out", "--out", "opened", "--no-report"}).status == 0);
  CHECK((box.tables("opened") == box.tables("out")));
  REQUIRE(box.run("out", {"--set", "game.slope=2", "--set", R"(seeds={"from": 5, "to": 9})"}).status == 0);
  CHECK(box.manifest("out", "runs_computed") == 0);
}

const Words kByGame = {
    R"(game=["cournot10.json", {"file": "kelly4.json", "label": "auction"}])", R"(delays=[{"type": "none"}])",
    R"(by_game={"steps": {"cournot10": [1, 2], "auction": [3, 4]},
                                   "radii": {"auction": {"scale": 0.1, "max": 0.05}}})",
    R"(methods=[{"type": "rpg", "step": {"scale": "steps"}}, {"type": "gold", "radius": "radii"}])"};

TEST_CASE("by_game gives each game its own values, and a method sits out a game that has none") {
  const Study study = study_of(kSmallStudy, kByGame);
  Words shown;
  for (std::size_t c = 0; c < study.plan.cells.size(); ++c)
    shown.push_back(VaryingFields(study.plan).describe(c));
  CHECK(shown == Words{"cell 0 (cournot10, rpg step.scale=1, none)",
                       "cell 1 (cournot10, rpg step.scale=2, none)", "cell 2 (auction, rpg step.scale=3, none)",
                       "cell 3 (auction, rpg step.scale=4, none)", "cell 4 (auction, gold, none)"});
  CHECK(study.plan.field(study.plan.cells[4], "radius.max") == "0.05");
  check_resolved_study_is_equal(study);
  check_holds(error_with(kByGame + Words{"methods.1.radius=radi"}),
              {"methods.1.radius", "did you mean \"radii\""});
  check_holds(error_with(kByGame + Words{"by_game.steps.auctio=1"}), {"by_game.steps.auctio", "\"auction\""});
  check_holds(error_with(kByGame + Words{"by_game.steps.auction=0"}), {"step.scale = 0", "for auction"});
  check_holds(error_with(kByGame + Words{"by_game.radii={}"}), {"methods.1", "plays no game"});
}

TEST_CASE("a study takes what it lacks from the one that it extends, whose paths still hold") {
  const Sandbox box;
  box.write("far/game.json",
            R"({"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2], "capacity": 1})");
  box.write("far/base.json", R"({"extends": "../study.json", "game": "game.json", "noise": 0.1})");
  box.write("mine.json", R"({"extends": "far/base.json", "seeds": 2, "noise": null})");
  const Plan plan = read_study(box.path("mine.json"), {R"(methods.+={"type": "omd"})"}, builtins()).plan;
  CHECK(plan.fingerprint() ==
        study_of(kSmallStudy, {"game.costs=[0.2]", "seeds=2", "methods.+.type=omd"}).plan.fingerprint());
  CHECK(plan.cells.size() == 10);
  box.write("far/base.json", R"({"extends": "../mine.json"})");
  check_holds(box.call({"run", "mine.json"}).err, {"mine.json", "in a circle"});
}

}  // namespace
}  // namespace nashlag::test
