// Tuning with a budget.
#include "experiments/common/json.h"
#include "experiments/search/rounds.h"
#include "experiments/summary/tuning_problems.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const Words kSearched = {"--set", R"(tune={"budget": 24, "seeds": 6, "by": "distance_tail"})",
                         "--set", "seeds=2",
                         "--set", R"(methods=[{"type": "rpg"}, {"type": "gold"}, {"type": "orthogonal"}])"};

/// Runs a search on a known function, and returns its best point. `rounds` gets their sizes.
SearchPoint best_found(Search& search, const Budget& budget,
                       const std::function<double(const SearchPoint&)>& loss,
                       std::vector<std::size_t>* rounds = nullptr) {
  add_first_round(search, budget);
  Numbers losses;
  Outcomes outcomes{0, {}, true};
  while (losses.size() < search.points.size()) {
    if (rounds != nullptr) rounds->push_back(search.points.size() - losses.size());
    while (losses.size() < search.points.size()) losses.push_back(loss(search.points[losses.size()]));
    outcomes.best = std::ranges::min_element(losses) - losses.begin();
    outcomes.ranks.clear();
    for (const double own : losses)
      outcomes.ranks.push_back(std::ranges::count_if(losses, [&](double other) { return other < own; }));
    add_next_round(search, outcomes, budget);
  }
  return search.points[outcomes.best];
}

TEST_CASE("a search widens to an optimum far from its start, and ends inside what it has tried") {
  for (const double decades : {-9.0, -3.0, 0.4, 6.0, 12.0}) {
    Search search{0, 0, {{"a"}, {"b"}}};
    const SearchPoint best = best_found(search, {60, 4}, [&](const SearchPoint& at) {
      const double a = std::log10(at[0]) - decades;
      return std::hypot(a, 2 * (std::log10(at[1]) + 1 - a / 2));
    });
    CAPTURE(decades, best);
    CHECK(search.points.size() == 60);
    CHECK(largest_gap({std::log10(best[0]), std::log10(best[1])}, {decades, -1}) < 0.25);
    for (const int side : {-1, 1})
      CHECK_FALSE((search.is_on_edge(best, 0, side) || search.is_on_edge(best, 1, side)));
  }
}

TEST_CASE("a search stops at a hard limit, and its rounds fill the lanes") {
  for (const std::size_t seeds : {1, 2, 3, 4, 16}) {
    Search search{0,
                  0,
                  {{.field = "a", .scale = SearchAxis::kLinear, .high = 1, .start = 0.5, .unit = 0.3},
                   {.field = "b", .low = 2, .start = 5}}};
    std::vector<std::size_t> rounds;
    CHECK(best_found(
              search, {64, seeds}, [](const SearchPoint& at) { return at[1] - at[0]; }, &rounds) ==
          Numbers{1, 2});
    CHECK(std::ranges::all_of(search.points,
                              [](const SearchPoint& at) { return at[0] >= 0 && at[0] <= 1 && at[1] >= 2; }));
    CHECK(std::ranges::all_of(rounds, [&](std::size_t points) { return points * seeds % kLanes == 0; }));
  }
}

TEST_CASE("in any units, a budget of 60 comes within 1.5 times the best of a dense grid") {
  const Sandbox box;
  for (const auto& [action, cost] : {std::pair(1e-6, 1e6), {1e6, 1e-6}}) {
    box.write(
        "study.json",
        fmt::format(
            R"({{"iterations": 1500, "seeds": 2, "measures": ["distance_tail"], "points_per_decade": 1, "actions": false,
      "game": {{"type": "cournot", "intercept": {}, "slope": {}, "costs": [0, {}], "capacity": {}}}, "methods": [{{"type": "rpg"}}]}})",
            2 * cost / action, cost / action / action, 0.4 * cost / action, action));
    const auto least = [&](const std::string& out) {
      return std::ranges::min(box.csv(out + "/cells.csv"), {},
                              [](const CsvRecord& cell) { return std::stod(cell.at("distance_tail_median")); });
    };
    REQUIRE(box.run("search", {"--set", R"(tune={"budget": 60, "by": "distance_tail"})"}).status == 0);
    CsvRecord chosen = least("search");
    CHECK(box.csv("search/tuned.csv").at(0)["cell"] == chosen["cell"]);
    Words dense = {"--set", "methods.0.radius.max=" + chosen["radius.max"]};
    for (const std::string key : {"step.scale", "radius.scale"}) {
      Numbers values;
      for (int i = -12; i <= 12; ++i) values.push_back(std::stod(chosen[key]) * std::pow(10, i / 8.0));
      dense = dense + Words{"--set", "methods.0." + key + "=" + to_json(Value::of(values))};
    }
    REQUIRE(box.run("dense", dense).status == 0);
    CHECK(std::stod(chosen["distance_tail_median"]) < 1.5 * std::stod(least("dense")["distance_tail_median"]));
  }
}

TEST_CASE("a search gives the same bytes on any threads, after a stop, from shards and from its manifest") {
  const Sandbox box;
  const Outcome outcome = box.run("out", kSearched);
  REQUIRE(outcome.status == 0);
  CHECK(outcome.err.find("unequal") == std::string::npos);
  const std::string tables = box.tables("out");
  for (CsvRecord row : box.csv("out/tuned.csv"))
    CHECK(row["grid_points"] == (row["method"] == "orthogonal" ? "1" : "24"));
  CHECK(box.manifest("out", "runs_computed") == 2 * (49 * 2 + 3 * 6));
  CHECK(box.manifest("out", "runs_reused") == 0);

  const std::string log = box.read("out/nashlag-store/runs.log");
  box.write("out/nashlag-store/runs.log", log.substr(0, log.size() / 2));
  REQUIRE(box.run("out", kSearched + Words{"--threads", "1"}).status == 0);
  CHECK(box.manifest("out", "runs_reused") > 100);
  CHECK((box.tables("out") == tables));
  REQUIRE(box.call({"merge", "out", "--out", "opened", "--no-report"}).status == 0);
  CHECK((box.tables("opened") == tables));

  for (const std::string shard : {"0", "1"})
    REQUIRE(box.run(shard, kSearched + Words{"--shard", shard + "/2"}).status == 0);
  check_holds(box.call({"merge", "0", "1", "--out", "merged", "--no-report"}).err,
              {"the search has only begun"});
  REQUIRE(box.run("merged", kSearched).status == 0);
  CHECK((box.tables("merged") == tables));

  box.write("study.json", to_json(*parse_json(box.read("out/manifest.json"), "").find("study")));
  REQUIRE(box.run("again").status == 0);
  CHECK((box.tables("again") == tables));
}

#ifdef NASHLAG_HAS_MPI
TEST_CASE("a search gives the same bytes on three ranks") {
  const Sandbox box;
  REQUIRE(box.run("alone", kSearched).status == 0);
  REQUIRE(box.call(Sandbox::run_words("ranks", kSearched + Words{"--threads", "1"}), kThreeRanks).status == 0);
  CHECK(box.manifest("ranks", "ranks") == 3);
  CHECK((box.tables("ranks") == box.tables("alone")));
}
#endif

Study searched(const std::string& methods) {
  return study_of(kSmallStudy,
                  {R"(tune={"budget": 40})", "methods=" + methods, R"(delays=[{"type": "none"}])"});
}

Words fields_of(const Search& search) {
  Words fields;
  for (const SearchAxis& axis : search.axes) fields.push_back(axis.field);
  return fields;
}

TEST_CASE("a grid is where a search starts, a number is held, and search gives the limits") {
  const Study study = searched(R"([{"type": "rpg", "step": {"scale": [1e-9, 1e-8]}},
    {"type": "rpg-tracking", "radius": {"scale": 0.5}, "rate": {"search": [0.1, 0.3], "scale": "linear"}},
    {"type": "by-player", "each": [{"type": "fixed"}, {"type": "gold", "step": {"scale": 1}}]}])");
  const std::vector<Search>& searches = study.plan.searches;
  CHECK(Numbers{searches[0].points[0][0], searches[0].points[1][0]} == Numbers{1e-9, 1e-8});
  CHECK(fields_of(searches[1]) == Words{"step.scale", "method.rate"});
  CHECK(std::ranges::all_of(searches[1].points,
                            [](const SearchPoint& at) { return 0.1 <= at[1] && at[1] <= 0.3; }));
  CHECK(fields_of(searches[2]) == Words{"method.each.1.radius.scale"});
  CHECK(study.plan.field(study.plan.cells.back(), "method.each.1.radius.max") == "0.5");
  CHECK(count_valid(study.plan, grids_by_setting(study.plan)[0][0]) == searches[0].points.size());
  check_holds(budget_problems(study.plan, study.question).at(0),
              {"fewer of its axes", "rpg 2 of 2", "rpg-tracking 2 of 3 (not radius.scale)"});
}

TEST_CASE("an axis that is opened for one method alone draws a warning") {
  const Study study =
      searched(R"([{"type": "rpg", "step": {"exponent": [0.6, 0.9]}}, {"type": "gold"}, {"type": "barrier"}])");
  check_holds(budget_problems(study.plan, study.question).at(0),
              {"rpg 3 of 3", "gold 2 of 3 (not step.exponent)"});
  const Study fair = searched(
      R"([{"type": "rpg"}, {"type": "rpg-anchored"}, {"type": "first-order"}, {"type": "orthogonal"}])");
  CHECK(budget_problems(fair.plan, fair.question).empty());
}

TEST_CASE("a choice on a hard limit is named so and draws no warning, and the report maps each search") {
  const Sandbox box;
  const Outcome outcome = box.call(
      Words{"run", "study.json", "--out", "out"} + kSearched +
      Words{"--set",
            R"(methods=[{"type": "rpg", "step": {"scale": {"search": [0, 0.1]}}, "radius": {"scale": 1}}])"});
  CHECK(outcome.err.find("on the edge") == std::string::npos);
  CsvRecord row = box.csv("out/tuned.csv").at(0);
  CHECK(Words{row["step.scale"], row["edges"]} == Words{"0.1", "highest step.scale (hard limit)"});
  const std::vector<CsvRecord> points = box.csv("out/figures/search-1.csv");
  CHECK(points.size() == box.csv("out/cells.csv").size());
  CHECK(std::ranges::count_if(
            points, [](const CsvRecord& at) { return at.at("chosen") == "1" && at.at("factor") == "1"; }) == 2);
  check_holds(box.read("out/figures/search-1.svg"), {"uniform 20", "step.scale"});
}

TEST_CASE("a method that cannot run under one noise gets one point there, and its search under the other") {
  const Study study = study_of(kSmallStudy, {R"(tune={"budget": 40})", R"(methods=[{"type": "first-order"}])",
                                             R"(delays=[{"type": "none"}])", "noise=[0, 1]"});
  CHECK(study.plan.searches.at(0).points.size() >= 10);
  CHECK(study.plan.searches.at(1).points.size() == 1);
  const Problems problems = plan_problems(study.plan, study.question);
  REQUIRE(problems.size() == 1);
  check_holds(problems[0], {"first-order cannot run with noise"});
}

TEST_CASE("a choice that owes its place to one seed is called lucky, unless only rounding sets it apart") {
  const Sandbox box;
  const Words tuned = {"--set", R"(tune={"budget": 60})", "--set",
                       R"(delays=[{"type": "uniform", "max": 20}])"};
  const auto is_called_lucky = [&](const std::string& method, const std::string& noise,
                                   const std::string& seeds) {
    const Outcome outcome = box.run("out", tuned + Words{"--set", R"(methods=[{"type": ")" + method + R"("}])",
                                                         "--set", "noise=" + noise, "--set", "seeds=" + seeds});
    REQUIRE(outcome.status == 0);
    return outcome.err.find("the choice was lucky") != std::string::npos;
  };
  CHECK(is_called_lucky("gold", "1", "1"));
  CHECK_FALSE(is_called_lucky("gold", "1", "16"));
  CHECK_FALSE(is_called_lucky("first-order", "0", "[2]"));
  CHECK(std::stod(box.csv("out/tuned.csv").at(0)["score"]) < 1e-14);
}

TEST_CASE("a bad search is refused by its key") {
  const std::string budget = R"(tune={"budget": 20})";
  const auto scale = [](const std::string& value) { return "methods.0.step.scale=" + value; };
  const std::vector<std::pair<Words, Words>> cases = {
      {{R"(tune={"budget": 0})"}, {"study.json: tune.budget = 0"}},
      {{R"(tune={"budget": 2})"}, {"methods.0", "3 points", "tune.budget = 2"}},
      {{scale(R"({"search": [1, 2]})")}, {"methods.0.step.scale", "needs a budget"}},
      {{budget, scale(R"({"search": [2, 1]})")}, {"step.scale.search", "lowest below the highest"}},
      {{budget, scale(R"({"search": 3})")}, {"step.scale.search", "[lowest, highest]"}},
      {{budget, scale(R"({"search": [-1, 1]})")}, {"search.0", "linear"}},
      {{budget, scale(R"({"search": [1, 2], "scale": "lin"})")}, {"step.scale.scale", "linear"}},
      {{budget, scale(R"({"search": [1, 2], "start": 3})")}, {"step.scale.start", "within the limits"}},
      {{budget, R"(methods.0.step.exponent={"search": [0, 11]})"}, {"exponent.search.1", "10"}}};
  for (const auto& [overrides, parts] : cases) check_holds(refusal_of(kSmallStudy, overrides), parts);
  MethodType slip = builtins().method("rpg");
  slip.name = "mine";
  slip.tunable = {{"step.scal"}};
  check_holds(message_of<std::invalid_argument>([&] { Catalog().add(slip); }),
              {"mine", "did you mean \"step.scale\""});
}

}  // namespace
}  // namespace nashlag::test
