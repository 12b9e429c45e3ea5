#include "experiments/report/table_files.h"

#include <fmt/format.h>

#include "experiments/report/answer_tables.h"
#include "experiments/report/booktabs.h"
#include "experiments/report/ranking_tables.h"
#include "experiments/report/verdict_tables.h"

namespace nashlag {
namespace {

/// A page has no room for the others.
Table with_columns(Table table, const std::vector<std::string>& wanted) {
  for (std::vector<std::string>& row : table.rows) {
    for (std::size_t c = 0; c < row.size(); ++c)
      row[c] = std::ranges::count(wanted, table.header[c]) > 0 ? row[c] : "";
  }
  return without_empty_columns(std::move(table));
}

}  // namespace

void write_table_files(Folder& folder, const Answer& answer) {
  folder.remove_written("tables/");
  if (!answer.complete()) return;
  std::set<std::string> taken;
  // The names that the study gives come first, and a name that is taken gets a number.
  const auto write = [&](const std::string& wanted, const CaptionedTable& shown, bool with_csv) {
    std::string name = wanted;
    for (int number = 2; !taken.insert(name).second; ++number) name = fmt::format("{}-{}", wanted, number);
    folder.write("tables/" + name + ".tex", as_booktabs(shown));
    if (with_csv) folder.write("tables/" + name + ".csv", as_csv(shown.table));
  };
  const std::vector<CaptionedTable> own = asked_tables(answer);
  for (const CaptionedTable& shown : own) {
    if (!shown.file.empty()) write(shown.file, shown, true);
  }
  for (std::size_t t = 0; t < own.size(); ++t) {
    if (own[t].file.empty()) write(fmt::format("table-{}", t + 1), own[t], true);
  }
  const Ranking& ranking = answer.rankings.front();
  CaptionedTable ranks = ranking_table(answer, ranking);
  ranks.table = with_columns(std::move(ranks.table), {"setting", "rank", "method", ranking.measure.name,
                                                      "residual", "tied with", "healthy runs"});
  write("ranking", ranks, false);
  if (const Table overview = overview_table(answer, ranking); !overview.rows.empty())
    write("overview", {"Each method over all settings.", overview}, true);
  if (const CaptionedTable wins = wins_table(answer, ranking); !wins.table.rows.empty())
    write("wins", wins, true);
  if (answer.verdicts.empty()) return;
  write("claims",
        {kVerdictRule, with_columns(verdict_table(answer, true),
                                    {"claim", "value [95% interval]", "rule", "verdict", "why"})},
        false);
}

}  // namespace nashlag
