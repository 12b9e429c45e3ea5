#include "experiments/summary/problems.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/common/listener.h"
#include "experiments/common/wording.h"
#include "experiments/plan/bystanders.h"
#include "experiments/plan/names.h"
#include "experiments/summary/actions.h"
#include "experiments/summary/advice.h"
#include "experiments/summary/tuning_problems.h"

namespace nashlag {
namespace {

/// More cells than this with one kind of problem are summed up, method by method.
constexpr std::size_t kMostListedCells = 3;

/// What some cells have in common.
struct Kind {
  const char* what;   ///< Follows "5 of the 9 cells of rpg".
  const char* where;  ///< Where all are listed.
  /// Whether a sweep of a method's numbers is meant to reach such cells. It then needs no advice, unless all
  /// fail.
  bool is_expected = false;
};

/// Adds what `problem_of` says of each cell, where it says anything.
void add_cell_problems(const Plan& plan, const std::function<std::string(std::size_t)>& problem_of,
                       const Kind& kind, Problems& problems) {
  struct Tally {
    std::size_t cells = 0, troubled = 0, covered = 0;
    const Level* method = nullptr;
    std::string example = {};
  };
  const VaryingFields names(plan);
  std::map<std::size_t, Tally> by_entry;
  Problems lines;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    const Level& method = plan.level(plan.cells[c], kMethod);
    Tally& tally = by_entry[method.entry];
    ++tally.cells;
    const std::string problem = problem_of(c);
    if (problem.empty()) continue;
    if (lines.size() <= kMostListedCells) lines.push_back(names.describe(c) + problem);
    if (++tally.troubled == 1) tally = {tally.cells, 1, 0, &method, names.describe(c) + problem};
    tally.covered += plan.cells[c].coverage == Coverage::kCovered ? 1 : 0;
  }
  if (lines.size() > kMostListedCells) {
    lines.clear();
    for (const auto& [entry, tally] : by_entry) {
      if (tally.troubled == 1) lines.push_back(tally.example);
      if (tally.troubled <= 1) continue;
      const bool needs_example =
          !kind.is_expected || tally.troubled == tally.cells || names.of(kMethod, *tally.method).empty();
      lines.push_back(fmt::format("{} of the {} cells of {} {}{}; see {}{}", tally.troubled, tally.cells,
                                  names.method_name(*tally.method), kind.what,
                                  kind.is_expected && tally.covered > 0
                                      ? fmt::format(", and its theorem covers {} of those", tally.covered)
                                      : "",
                                  kind.where, needs_example ? ". For example, " + tally.example : ""));
    }
    cap_problems(lines, fmt::format("methods have cells that {}", kind.what).c_str());
  }
  problems.insert(problems.end(), lines.begin(), lines.end());
}

std::string jumping(const Results& results, std::size_t cell, const CellSummary& summary) {
  const Plan& plan = results.plan;
  const std::uint32_t iterations = plan.recorded.back();
  const double until = summary.of("jumping_until").median.value;
  if (!(2 * until > iterations) || !has_step(plan, plan.cells[cell]) || ends_at_equilibrium(results, cell))
    return {};
  return fmt::format(": play jumps about the set until iteration {:.0f} of {}: {}", until, iterations,
                     advice_on_jumping(plan, cell));
}

Problems failed_cells(const Results& results) {
  const auto failures = [&](std::size_t cell) -> std::string {
    const auto notes = results.notes_of(cell);
    const auto first = std::ranges::find(notes, RunResults::Note::kFailed, &RunResults::Note::status);
    if (first == notes.end()) return {};
    return fmt::format(": {} of {} {}runs failed: {}", results.count(cell, first->status), notes.size(),
                       results.plan.fresh ? "fresh " : "", describe(first->failure));
  };
  Problems problems;
  add_cell_problems(results.plan, failures, {"have failed runs", "runs.csv"}, problems);
  return problems;
}

Problems learning_problems(const Results& results, const Summary& summary) {
  Problems problems;
  add_cell_problems(
      results.plan, [&](std::size_t c) { return jumping(results, c, summary.cells[c]); },
      {"jump about", "jumping_until in cells.csv", true}, problems);
  const auto stalled = [&](std::size_t c) -> std::string {
    if (!jumping(results, c, summary.cells[c]).empty()) return {};
    const std::string stall = stall_with_advice(results, c, summary.cells[c]);
    return stall.empty() ? "" : ": " + stall;
  };
  add_cell_problems(results.plan, stalled,
                    {"end far from any equilibrium", "final_gap_share in cells.csv", true}, problems);
  return problems;
}

Problems unlisted_problems(const Results& results) {
  const Plan& plan = results.plan;
  std::map<std::size_t, std::size_t> runs_by_game;
  for (std::size_t run = 0; run < results.runs.size(); ++run) {
    if (has_actions(results, run) && !results.runs[run]->learned->equilibrium.empty())
      ++runs_by_game[plan.cell_of(run).levels[kGame]];
  }
  const VaryingFields names(plan);
  Problems problems;
  for (const auto& [game, runs] : runs_by_game) {
    problems.push_back(fmt::format(
        "the game {}: {} led to an equilibrium that the search had not listed. "
        "A run's distances count the one that it found, and {}actions.csv gives it",
        names.title(kGame, plan.factors[kGame][game]), counted(runs, "run"), plan.fresh ? "tuned_" : ""));
  }
  cap_problems(problems, "games have equilibria that runs have found");
  return problems;
}

/// A game without an equilibrium has a warning of its own.
Problems measure_problems(const Stage& stage) {
  const Summary& summary = stage.summary;
  const auto lacks_it = [](const CellSummary& cell) { return cell.ok > 0 && std::isnan(cell.score.value); };
  const auto lacking = std::count_if(summary.cells.begin(), summary.cells.end(), lacks_it);
  if (lacking == 0 || summary.measure.name == "distance") return {};
  return {fmt::format("there is no {} for {}; those come last, and are ranked by distance",
                      summary.measure.name, counted(lacking, "cell"))};
}

/// The summary of a cell then rests on its other runs alone.
Problems empty_value_problems(const Results& results) {
  const Plan& plan = results.plan;
  std::vector<std::string> watched;
  if (plan.has_network()) watched.emplace_back("distance");
  for (const MeasureType& measure : plan.measures) {
    if (measure.is_mean()) watched.push_back(measure.name);
  }
  const auto lacking = [&](std::size_t cell) -> std::string {
    if (watched.empty() || plan.games.at(plan.cells[cell].levels[kGame]).equilibria.empty()) return {};
    std::size_t runs = 0;
    std::string name;
    results.runs.visit(cell * plan.seeds.size(), plan.seeds.size(), [&](const RunResult* run) {
      if (run == nullptr) return;
      const auto empty = std::ranges::find_if(watched, [&](const std::string& measure) {
        return std::ranges::any_of(run->curve(measure), [](double value) { return std::isnan(value); });
      });
      if (empty != watched.end()) ++runs, name = *empty;
    });
    if (runs == 0) return {};
    return fmt::format(
        ": {} lacks values in {}, since some iterations have none, as where no equilibrium is known{}", name,
        counted(runs, "run"), plan.has_network() ? R"(; on roads, raise "paths")" : "");
  };
  Problems problems;
  add_cell_problems(plan, lacking, {"lack some values", "runs.csv"}, problems);
  return problems;
}

Problems contest_problems(const Stage& stage) {
  const Plan& plan = stage.results.plan;
  for (const Contest& contest : contests_of(plan, stage.summary.measure)) {
    if (contest.is_main) continue;
    return {fmt::format(
        "the methods differ in their fixed or random players, so their {} is measured from different "
        "equilibria. {} is ranked and compared only with those that have the same; social_cost "
        "can compare them all",
        stage.summary.measure.name,
        VaryingFields(plan).method_name(plan.level(plan.cells[contest.grids[0][0]], kMethod)))};
  }
  return {};
}

Problems joined(std::initializer_list<Problems> parts) {
  Problems all;
  for (const Problems& part : parts) {
    for (const std::string& problem : part) {
      if (std::find(all.begin(), all.end(), problem) == all.end()) all.push_back(problem);
    }
  }
  return all;
}

}  // namespace

void cap_problems(Problems& problems, const char* the_rest) {
  if (problems.size() <= kMaxWarnings) return;
  problems[kMaxWarnings] = fmt::format("{} more {}", problems.size() - kMaxWarnings, the_rest);
  problems.resize(kMaxWarnings + 1);
}

Problems game_problems(const Plan& plan) {
  Problems problems;
  const VaryingFields names(plan);
  for (std::size_t g = 0; g < plan.games.size(); ++g) {
    for (const std::string& warning : plan.games[g].warnings)
      problems.push_back(fmt::format("the game {}: {}", names.title(kGame, plan.factors[kGame][g]), warning));
  }
  cap_problems(problems, "warnings on games are left out");
  return problems;
}

Problems plan_problems(const Plan& plan, const Question& question) {
  Problems invalid;
  add_cell_problems(
      plan, [&](std::size_t c) { return plan.cells[c].valid() ? "" : " is invalid: " + plan.cells[c].note; },
      {"are invalid", "note in cells.csv"}, invalid);
  return joined(
      {game_problems(plan), invalid, question.tuned() ? budget_problems(plan, question) : Problems()});
}

Problems answer_problems(const Answer& answer) {
  const Stage& grid = answer.grid;
  // A grid for tuning is meant to reach past what works, so only the choices are examined.
  if (!answer.question.tuned())
    return joined({measure_problems(grid), empty_value_problems(grid.results), contest_problems(grid),
                   unlisted_problems(grid.results), learning_problems(grid.results, grid.summary)});
  if (!answer.fresh) return {};
  const Stage& fresh = *answer.fresh;
  return joined({measure_problems(grid), measure_problems(fresh), empty_value_problems(fresh.results),
                 contest_problems(fresh), edge_problems(fresh.results.plan), luck_problems(answer),
                 unlisted_problems(fresh.results), learning_problems(fresh.results, fresh.summary)});
}

Problems all_problems(const Answer& answer) {
  return joined({plan_problems(answer.grid.results.plan, answer.question),
                 answer.grid.results.plan.budget > 0 ? Problems() : failed_cells(answer.grid.results),
                 answer.fresh ? failed_cells(answer.fresh->results) : Problems(), answer_problems(answer)});
}

std::string search_remark(const Plan& plan) {
  const auto remark = [&](bool Certainty::*part, const char* what, const char* so) {
    const auto searched = static_cast<std::size_t>(std::ranges::count_if(
        plan.games, [&](const GameNotes& game) { return game.certainty && !(*game.certainty.*part); }));
    const std::string where =
        searched == plan.games.size() ? "" : fmt::format(" in {} of the {} games", searched, plan.games.size());
    return searched == 0 ? "" : fmt::format("{} are searched for{}, and not proven, so {}. ", what, where, so);
  };
  std::string text =
      remark(&Certainty::equilibria, "The equilibria", "a distance is to the nearest that was found");
  if (has_loss(plan.measures, MeasureType::kGap) || has_loss(plan.measures, MeasureType::kRegret))
    text += remark(&Certainty::best_responses, "Best responses", "a gap or a regret may be too small");
  return text.substr(0, text.size() - 1);
}

std::string second_stage_hint(const Plan& plan, const std::filesystem::path& folder) {
  return fmt::format(
      "{}the second stage, on fresh seeds, is still to be run, so there are no tuned results or verdicts yet. "
      "This runs it, and reuses all that is stored: {}",
      plan.searching ? "the search has only begun, and " : "",
      plan.command == kPythonCommand ? fmt::format("nashlag.run(study, out={:?})", folder.string())
                                     : plan.command + " --out " + shell_word(folder.string()));
}

}  // namespace nashlag
