#include "experiments/report/answer_text.h"

#include <fmt/format.h>

#include "experiments/report/answer_tables.h"
#include "experiments/report/ranking_tables.h"
#include "experiments/report/verdict_tables.h"

namespace nashlag {
namespace {

/// A longer ranking would scroll the verdicts away.
constexpr std::size_t kMaxPrintedRows = 40;

}  // namespace

std::string verdicts_text(const Answer& answer) {
  if (answer.verdicts.empty()) return "";
  return fmt::format("\n{}\n{}\n", answer.grid.results.plan.name, as_columns(verdict_table(answer, false)));
}

std::string answer_text(const Answer& answer, bool ranks) {
  std::string text;
  if (ranks) {
    for (const Ranking& ranking : answer.rankings) {
      const Table table = ranking_table(answer, ranking).table;
      if (table.rows.size() <= kMaxPrintedRows) text += "\n" + as_columns(table);
      if (const Table overview = overview_table(answer, ranking); !overview.rows.empty())
        text += "\n" + as_columns(overview);
    }
  }
  text += verdicts_text(answer);
  const std::string caveats = caveats_of(answer.grid.results.plan);
  if (!caveats.empty() && (ranks || !answer.verdicts.empty()))
    text += fmt::format("{}Note: {}\n", answer.verdicts.empty() ? "\n" : "", caveats);
  return text;
}

std::string glance_text(const Answer& answer) {
  return fmt::format("{}: {}\n{}", answer.grid.results.plan.name, protocol_of(answer),
                     answer_text(answer, !answer.is_shard()));
}

}  // namespace nashlag
