// Cells whose players do not all learn: what they are measured from, and what they are ranked against.
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

const Words kRankedFirms = {"--set", "game.costs=[0.2, 0.4, 0.6]",
                            "--set", R"(delays=[{"type": "none"}])",
                            "--set", "seeds=8",
                            "--set", "rank_by=distance"};

Words column_of(const std::vector<CsvRecord>& rows, const std::string& name) {
  Words texts;
  for (const CsvRecord& row : rows) texts.push_back(row.at(name));
  return texts;
}

TEST_CASE("players of whom none learns are measured from the game's own equilibrium") {
  const Sandbox box;
  const Words idle = {
      "--set", R"(methods=[{"type": "rpg"}, {"type": "fixed"}, {"type": "random"},
                         {"type": "by-player", "each": [{"type": "fixed"}, {"type": "fixed"}, {"type": "random"}, {"type": "rpg"}]}])",
      "--set", R"(claims=[{"says": "nearer", "measure": ["distance", "nash_gap"], "of": {"method": "rpg"},
                         "minus": {"method": {"not": "rpg"}}, "below": 0}])"};
  REQUIRE(box.run("out", kRankedFirms + idle).status == 0);
  const std::vector<CsvRecord> cells = box.csv("out/cells.csv");
  // The firms stay at 0.5, and the equilibrium is (0.6, 0.4, 0.2).
  CHECK(std::abs(std::stod(cells[1].at("distance_median")) - std::sqrt(0.11 / 0.56)) < 1e-9);
  CHECK(std::abs(std::stod(cells[1].at("nash_gap_median")) - 0.14) < 1e-9);
  CHECK(cells[0].at("rank") == "1");
  CHECK(box.csv("out/claims.csv").at(0).at("verdict") == "holds");
}

TEST_CASE("cells that are measured from different equilibria are neither ranked nor compared") {
  const Sandbox box;
  const Words mixed = {"--set", R"(methods=[{"type": "gold"}, {"type": "rpg"},
      {"type": "by-player", "label": "a", "each": [{"type": "robust"}, {"type": "fixed", "action": 0.1}]},
      {"type": "by-player", "label": "b", "each": [{"type": "gold"}, {"type": "fixed", "action": [0.1]}]},
      {"type": "by-player", "label": "c", "each": [{"type": "robust"}, {"type": "fixed", "action": 0.9}]}])",
                       "--set", R"(claims=[
      {"says": "unlike", "measure": "distance", "of": {"method": "a"}, "over": {"method": "gold"}, "below": 1},
      {"says": "alike", "measure": "distance", "of": {"method": "a"}, "over": {"method": "b"}, "below": 1},
      {"says": "best rival", "measure": "distance", "of": {"method": "rpg"}, "over": {"method": {"not": "rpg"}, "best": "overall"}, "below": 10},
      {"says": "no equilibrium in it", "measure": "social_cost", "of": {"method": "c"}, "minus": {"method": "a"}, "above": 0}])"};
  const Outcome outcome = box.run("out", kRankedFirms + mixed);
  REQUIRE(outcome.status == 0);
  check_holds(outcome.out, {"measured from different equilibria", "apart"});
  CHECK(column_of(box.csv("out/cells.csv"), "rank") == Words{"2", "1", "1", "2", ""});
  CHECK(column_of(box.csv("out/comparisons.csv"), "method_b") == Words{"rpg", "b"});
  const std::vector<CsvRecord> claims = box.csv("out/claims.csv");
  CHECK(Words{claims[0].at("verdict"), claims[0].at("value")} == Words{"inconclusive", ""});
  CHECK(Words{claims[1].at("verdict"), claims[3].at("verdict")} == Words{"holds", "holds"});
  check_holds(claims[2].at("worst_case"), {"gold"});
}

TEST_CASE(
    "a random player leaves the distance comparable, but not the gap, and neither sets a plain formula apart") {
  const Sandbox box;
  const auto ranks_by = [&](const std::string& measure, const std::string& bystander) {
    const Words more = {
        "--set",
        R"(methods=[{"type": "rpg"}, {"type": "by-player", "each": [{"type": "rpg"}, {"type": ")" + bystander +
            "\"}]}]",
        "--set",
        R"json(measures=[{"name": "supply", "formula": "sum(x)"}, {"name": "excess", "formula": "sum(x) - sum(star)"}])json",
        "--set",
        "rank_by=" + measure};
    REQUIRE(box.run("out", kRankedFirms + more).status == 0);
    return !box.csv("out/cells.csv").at(1).at("rank").empty();
  };
  CHECK(ranks_by("distance", "random"));
  CHECK_FALSE(ranks_by("nash_gap", "random"));
  CHECK(ranks_by("supply", "fixed"));
  CHECK_FALSE(ranks_by("excess", "fixed"));
}

}  // namespace
}  // namespace nashlag::test
