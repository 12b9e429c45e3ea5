#include <csignal>

#include "experiments/findings/publish.h"
#include "experiments/report/answer_tables.h"
#include "experiments/report/ranking_tables.h"
#include "experiments/report/study_figures.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Answer answer_with(const Words& overrides) {
  const Study study = study_of(kSmallStudy, overrides);
  return answer_from(
      study.question, run_all(study), [&](const Plan& fresh) { return run_all(study.with_plan(fresh)).runs; },
      1);
}

TEST_CASE("a study's own figure draws the best point of a grid, and names it") {
  const Answer answer =
      answer_with({R"(figures=[{"name": "mine", "x": "{delay}", "y": "{method}", "measure": "residual"}])"});
  const Figure figure = asked_figures(answer).at(0);
  const std::size_t best = answer.rankings[0].settings[0][0].cell;
  const Plan& plan = answer.grid.results.plan;
  REQUIRE(plan.level(plan.cells[best], kMethod).label == "rpg");
  check_holds(figure.data,
              {fmt::format("\n1,1,1,{},", answer.grid.summary.cells[best].of(kNaturalResidual).median.value)});
  check_holds(figure.script, {"uniform 20: rpg step.scale=" + plan.field(plan.cells[best], "step.scale")});
}

TEST_CASE("a study's own table shows texts, ratios and counts, row by row") {
  const Answer answer = answer_with({R"(tables=[{"caption": "c", "row": "{delay}", "columns": {
    "delay": "{delay} {{}", "rpg": {"of": {"method": "rpg"}, "above": 0},
    "lead": {"of": {"method": "gold"}, "over": {"method": "rpg", "step.scale": 2}}}}])"});
  const Results& results = answer.grid.results;
  CHECK(asked_tables(answer).at(0).table.rows.at(1) ==
        Words{"2k^0.5 {}", "3 of 3",
              brief(median_of(ratios_of(final_values(results, 7), final_values(results, 3))))});
}

TEST_CASE("a yardstick is shown without a rank, and the overview counts the first places of the others") {
  const Answer answer =
      answer_with({R"(methods.+={"type": "first-order", "yardstick": true, "step": {"scale": 10}})",
                   "cost_offset=[10,20,30]", "tune={}"});
  const Table ranking = ranking_table(answer, answer.rankings[0]).table;
  CHECK(Words{ranking.rows[0][2], ranking.rows[2][1], ranking.rows[2][2]} ==
        Words{"rpg", "yardstick", "first-order"});
  CHECK(answer.rankings[0].settings[0][2].behind.high < 1);
  const Table overview = overview_table(answer, answer.rankings[0]);
  REQUIRE(overview.rows.size() == 2);
  CHECK(overview.rows[0] == Words{"rpg", "6", "6", "6", "1", "1"});
}

TEST_CASE("a bad figure or table is refused by its key") {
  const std::vector<std::pair<std::string, Words>> cases = {
      {R"(figures=[{"name": "../up"}])", {"figures.0.name", "names files"}},
      {R"(figures=[{"name": "style"}])", {"plot script"}},
      {R"(figures=[{"name": "a"}, {"name": "a"}])", {"figures.1.name", "earlier figure"}},
      {R"(figures=[{"name": "a", "panel": "{dely}"}])", {"figures.0.panel", "did you mean \"delay\""}},
      {R"(figures=[{"name": "a", "panel": "all"}])", {"figures.0", "in one place"}},
      {R"(figures=[{"name": "a", "x": "{delay}"}])", {"figures.0.x", "must give numbers"}},
      {R"(figures=[{"name": "a", "measure": "exponent"}])", {"no curve"}},
      {R"(figures=[{"name": "a", "x": "{noise}", "published": true}])", {"needs a claim"}},
      {R"(tables=[{"caption": "c", "columns": {"a": {"mesure": "distance"}}}])",
       {"tables.0.columns.a.mesure"}}};
  for (const auto& one : cases)
    check_holds(message_of<InputError>([&] { study_of(kSmallStudy, {one.first}); }), one.second);
}

TEST_CASE("a figure of published means is left out with the claims that --set strands") {
  const Words narrowed = {R"(methods=[{"type": "rpg", "radius": {"max": 0.5}}])", R"(vary={"game.seed": 0})"};
  const Question question =
      read_study(kGames / "../studies/published-cournot.json", narrowed, builtins()).question;
  CHECK(question.claims.empty());
  CHECK(question.figures.empty());
}

constexpr const char* kOwnStudy =
    R"({"extends": "../study.json", "name": "My *question*", "about": "Some `prose`.",
  "tune": {"seeds": 6}, "figures": [{"name": "mine"}], "tables": [{"caption": "Choices.", "file": "mine"}],
  "claims": [{"says": "a | b", "measure": "distance", "above": 0}]})";

TEST_CASE("a page is a list of study files, all checked before the first is run") {
  const Sandbox box;
  box.write("studies/mine.json", kOwnStudy);
  box.write("studies/bad.json", R"({"extends": "mine.json", "figures": [], "tables": [], "rank_by": "luck"})");
  box.write("pages/studies.json", R"({"title": "Mine", "studies": ["mine.json", "bad.json"]})");
  check_holds(box.call({"studies"}).err, {"bad.json (which extends mine.json): rank_by"});
  CHECK_FALSE(box.has("out"));
  box.write("pages/studies.json", R"({"title": "Mine", "studies": ["mine.json"]})");
  const Outcome outcome = box.call({"studies"});
  REQUIRE(outcome.status == 0);
  check_holds(outcome.err, {"The verdicts are in results/studies.md", "results/figures/mine.svg"});
  check_holds(box.read("results/studies.md"),
              {"# Mine", "## My \\*question\\*", "Some `prose`.", "1 to 3 grid points (unequal budgets)",
               "| a \\| b |", "| holds |", "![mine](figures/mine.png)", "[mine.csv](tables/mine.csv)"});
  CHECK(box.csv("results/tables/mine.csv").size() == 4);
  CHECK(box.has("results/figures/mine.png"));
}

TEST_CASE("a folder of the first release's studies, which have no claims, is still reproduced", "[long]") {
  const Sandbox box;
  box.write(
      "studies/paper.json",
      R"({"name": "edited", "game": {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4], "capacity": 4}})");
  const Outcome outcome = box.call({"reproduce", "--quick"});
  CHECK(outcome.status == 0);
  check_holds(outcome.err, {"the shipped list is run"});
  check_holds(box.read("out/quick/results/README.md"), {"## edited", "Play converges under rpg"});
}

std::map<std::string, std::string> files_under(const Sandbox& box, const std::string& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(box.path(folder)))
    files[entry.path()] = entry.is_directory() ? "" : box.read(entry.path());
  return files;
}

TEST_CASE("a page that is stopped after its first study leaves the results as they were") {
  const Sandbox box;
  box.write("studies/mine.json", kOwnStudy);
  box.write("pages/reproduce.json", R"({"title": "Old", "studies": ["mine.json"]})");
  REQUIRE(box.call({"reproduce"}).status == 0);
  const auto before = files_under(box, "results");
  box.write("studies/mine.json", std::string(kOwnStudy).insert(1, R"("iterations": 500,)"));
  box.write("pages/reproduce.json", R"({"title": "New", "studies": ["mine.json", "long.json"]})");
  box.write("studies/long.json",
            R"({"extends": "../study.json", "iterations": 2e4, "seeds": 5000, "points_per_decade": 1})");
  for (const int signal : {SIGINT, SIGKILL}) {
    std::filesystem::remove_all(box.path("out/long"));
    const pid_t job = box.start({"reproduce", "--threads", "1"});
    box.await_stored_runs("out/long");
    kill(job, signal);
    CHECK(box.wait(job).status != 0);
    CHECK((files_under(box, "results") == before));
  }
}

TEST_CASE("results are replaced all together, or not at all") {
  struct Stopping final : Listener {
    bool wants_stop() override { return true; }
  } stopping;
  const Sandbox box;
  box.write("results/old", "old");
  const auto before = files_under(box, "results");
  NewFiles files = {{"figures/new", "new"}, {"old", std::nullopt}};
  CHECK_THROWS_AS(publish(files, box.path("results"), stopping), Stopped);
  CHECK_THROWS_AS(publish({{"old", "new"}, {std::string(300, 'z'), ""}}, box.path("results"), nobody()),
                  std::system_error);
  CHECK((files_under(box, "results") == before));
  publish(files, box.path("results"), nobody());
  CHECK(box.read("results/figures/new") == "new");
  CHECK(files_under(box, "results").size() == 2);
}

TEST_CASE("methods of one label are told apart in rankings and figures, and still selected by that label") {
  const auto ranked_names = [](const std::string& methods) {
    const Answer answer = answer_with({"methods=" + methods, R"(delays=[{"type": "none"}])",
                                       R"(figures=[{"name": "a", "of": {"method": "rpg"}}])"});
    std::set<std::string> names;
    for (const Words& row : ranking_table(answer, answer.rankings[0]).table.rows) {
      names.insert(row[1]);
      if (row[1] != "gold") check_holds(asked_figures(answer).at(0).script, {"= \"" + row[1] + "\""});
    }
    for (const Level& level : answer.grid.results.plan.factors[kMethod])
      CHECK(level.label == level.fields[0].text);
    return Words(names.begin(), names.end());
  };
  CHECK(ranked_names(R"([{"type": "rpg"}, {"type": "gold"}, {"type": "rpg", "feedback": "all"}])") ==
        Words{"gold", "rpg feedback=all", "rpg feedback=oldest"});
  CHECK(ranked_names(R"([{"type": "rpg"}, {"type": "rpg", "step": {"scale": [1, 2]}}])") ==
        Words{"rpg #1", "rpg #2"});
}

}  // namespace
}  // namespace nashlag::test
