#include "experiments/findings/section.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/report/answer_tables.h"
#include "experiments/report/ranking_tables.h"
#include "experiments/report/study_figures.h"
#include "experiments/report/verdict_tables.h"
#include "experiments/summary/claim_tables.h"
#include "experiments/summary/tuning_problems.h"

namespace nashlag {
namespace {

/// The protocol, and what a reader must know before trusting it. Empty if the study asks nothing of its runs.
std::string method_of(const Answer& answer) {
  const Question& question = answer.question;
  const auto needs_no_run = [](const Claim& claim) { return !claim.equilibrium.empty(); };
  if (question.figures.empty() && question.tables.empty() &&
      std::all_of(question.claims.begin(), question.claims.end(), needs_no_run))
    return {};
  const Results& results = answer.judged().results;
  const VaryingFields names(results.plan);
  std::size_t failed = 0;
  std::size_t invalid = 0;
  std::size_t on_edge = 0;
  std::size_t on_limit = 0;
  for (std::size_t c = 0; c < results.plan.cells.size(); ++c) {
    const Cell& cell = results.plan.cells[c];
    cell.valid() ? failed += missing_runs(results, c) : ++invalid;
    const bool is_open = !names.edges(cell, VaryingFields::Edges::kOpen).empty();
    on_edge += is_open ? 1 : 0;
    on_limit += !is_open && !names.edges(cell).empty() ? 1 : 0;
  }
  std::string text = " " + protocol_of(answer);
  if (answer.fresh) {
    text += fmt::format(" Choices on an edge that could be widened: {} of {}.", on_edge,
                        results.plan.cells.size() - invalid);
    if (on_limit > 0) text += fmt::format(" On a hard limit, which the table of choices names: {}.", on_limit);
    std::vector<std::string> lucky;
    for (const std::size_t c : lucky_choices(answer))
      lucky.push_back(fmt::format("{} with {}",
                                  names.method_name(results.plan.level(results.plan.cells[c], kMethod)),
                                  names.setting_or_delay(results.plan.cells[c])));
    if (!lucky.empty())
      text += markdown_text(fmt::format(
          " These did over 3 times worse on the fresh seeds, so more seeds might tune them better: {}.",
          fmt::join(lucky, "; ")));
  }
  if (invalid > 0) text += fmt::format(" Cells that cannot run: {}.", invalid);
  return text + (failed == 0 ? " No run failed." : fmt::format(" Runs that failed: {}.", failed));
}

}  // namespace

Section section_of(const Answer& answer, const std::string& stem) {
  const Plan& plan = answer.grid.results.plan;
  Section section{fmt::format("\n## {}\n\n", markdown_text(plan.name)), asked_figures(answer)};
  std::string& text = section.markdown;
  for (const std::string& paragraph : answer.question.about) text += paragraph + "\n\n";
  text += fmt::format("From `{}.json`.{}\n", stem, method_of(answer));
  if (const std::string caveats = caveats_of(plan); !caveats.empty())
    text += "\nNote: " + markdown_text(caveats) + "\n";
  if (!answer.verdicts.empty()) text += "\n" + as_markdown(verdict_table(answer, true));
  for (const Figure& figure : section.figures) {
    text += fmt::format(
        "\n![{0}](figures/{0}.png)\n\n{1} [SVG](figures/{0}.svg), [PDF](figures/{0}.pdf), "
        "[data](figures/{0}.csv).\n",
        figure.name, markdown_text(figure.caption));
  }
  const auto is_profile = [](const AskedFigure& figure) { return figure.kind == AskedFigure::kProfile; };
  const CaptionedTable wins = wins_table(answer, answer.rankings.front());
  if (std::ranges::any_of(answer.question.figures, is_profile) && !wins.table.rows.empty())
    text += fmt::format("\n{}\n\n{}", markdown_text(wins.caption), as_markdown(wins.table));
  const auto link = [&](const std::string& file, const std::string& caption, std::string bytes) {
    text += fmt::format("\n[{0}](tables/{0}): {1}\n", file, markdown_text(caption));
    section.table_files.emplace_back(file, std::move(bytes));
  };
  for (const std::vector<CaptionedTable>& tables : {verdict_details(answer), asked_tables(answer)}) {
    for (const CaptionedTable& shown : tables) {
      if (shown.file.empty())
        text += fmt::format("\n{}\n\n{}", markdown_text(shown.caption), as_markdown(shown.table));
      if (!shown.file.empty()) link(shown.file + ".csv", shown.caption, as_csv(shown.table));
    }
  }
  if (std::string games = claims_by_game_csv(answer); !games.empty() && plan.study.find("vary") != nullptr)
    link(stem + "-by-game.csv", "Each claim on each game.", std::move(games));
  return section;
}

}  // namespace nashlag
