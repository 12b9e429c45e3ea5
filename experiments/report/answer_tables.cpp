#include "experiments/report/answer_tables.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "experiments/common/wording.h"
#include "experiments/summary/quantity.h"

namespace nashlag {
namespace {

/// Fewer settings are read at a glance.
constexpr std::size_t kLeastForOverview = 5;

struct Tally {
  std::string method;
  std::size_t settings = 0;
  std::size_t firsts = 0;
  std::size_t clear_leads = 0;
  double ranks = 0;
  double log_ratios = 0;

  double mean(double sum) const { return sum / static_cast<double>(settings); }
};

/// Whether the intervals put all others behind the first.
bool leads_clearly(const std::vector<Placing>& placings, const std::vector<CellSummary>& cells,
                   const Measure& measure) {
  return std::all_of(placings.begin() + 1, placings.end(), [&](const Placing& other) {
    return other.rank == 0 || cells[other.cell].ok == 0 || other.behind.low > (measure.is_signed ? 0 : 1) ||
           other.score.low > placings[0].score.high;
  });
}

std::vector<Tally> tallies_of(const Answer& answer, const Ranking& ranking) {
  const auto& [results, summary] = answer.judged();
  const VaryingFields names(results.plan);
  std::vector<Tally> tallies(results.plan.factors[kMethod].back().entry + 1);
  for (const std::vector<Placing>& placings : ranking.settings) {
    for (const Placing& placing : placings) {
      const Cell& cell = results.plan.cells[placing.cell];
      if (placing.rank == 0 || !cell.valid()) continue;
      const bool leads = &placing == placings.data();
      Tally& tally = tallies[results.plan.level(cell, kMethod).entry];
      tally.method = names.method_name(results.plan.level(cell, kMethod));
      ++tally.settings;
      tally.firsts += placing.rank == 1 ? 1 : 0;
      tally.clear_leads += leads && leads_clearly(placings, summary.cells, ranking.measure) ? 1 : 0;
      tally.ranks += static_cast<double>(placing.rank);
      tally.log_ratios += ranking.measure.is_signed ? kNone : leads ? 0 : std::log(placing.behind.value);
    }
  }
  std::erase_if(tallies, [](const Tally& tally) { return tally.settings == 0; });
  return tallies;
}

/// Even the lowest and the highest of n values miss the median with the chance 2^(1 - n).
std::string caution_on(std::size_t seeds) {
  if (seeds < 2 || seeds > 5) return {};
  return fmt::format(" With so few seeds, an interval holds the true median only {:.0f}% of the time.",
                     100 - std::ldexp(200, -static_cast<int>(seeds)));
}

std::string budget_of(const Plan& plan) {
  std::set<std::size_t> budgets;
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    for (const CellList& grid : grids) {
      if (can_be_tuned(plan.level(plan.cells[grid[0]], kMethod))) budgets.insert(count_valid(plan, grid));
    }
  }
  budgets.erase(0);
  if (budgets.size() < 2) return counted(budgets.empty() ? 1 : *budgets.begin(), "grid point");
  return fmt::format("{} to {} grid points (unequal budgets)", *budgets.begin(), *budgets.rbegin());
}

/// `cases` are those of the column that lie in one row.
std::string entry_of(const TableColumn& column, const std::vector<Case>& cases, const Results& results,
                     const Columns& columns) {
  const auto estimate = [&](const Case& one) {
    return estimate_of(one, column.quantity, column.measure, results);
  };
  if (column.rule) {
    const auto obeying = [&](const Case& one) { return obeys(estimate(one).value, *column.rule); };
    return fmt::format("{} of {}", std::count_if(cases.begin(), cases.end(), obeying), cases.size());
  }
  if (cases.empty()) return {};
  CellList cells(cases.size());
  std::transform(cases.begin(), cases.end(), cells.begin(), [](const Case& one) { return one.cell; });
  const std::size_t best = best_of(cells, column.measure, results);
  if (column.text) return columns.fill(*column.text, results.plan.cells[best]);
  const Estimate value = estimate(cases[std::find(cells.begin(), cells.end(), best) - cells.begin()]);
  return column.interval ? brief(value) : brief(value.value);
}

Table table_of(const AskedTable& asked, const Results& results, const Columns& columns) {
  Table table{{}, {asked.rows.size(), std::vector<std::string>()}};
  for (const TableColumn& column : asked.columns) {
    table.header.push_back(column.heading);
    std::map<std::size_t, std::vector<Case>> by_cell;
    for (const Case& one : cases_of(column.quantity, column.measure, results)) by_cell[one.cell].push_back(one);
    for (std::size_t r = 0; r < asked.rows.size(); ++r) {
      std::vector<Case> cases;
      for (const std::size_t cell : asked.rows[r])
        cases.insert(cases.end(), by_cell[cell].begin(), by_cell[cell].end());
      table.rows[r].push_back(entry_of(column, cases, results, columns));
    }
  }
  return table;
}

}  // namespace

std::string protocol_of(const Answer& answer) {
  const Plan& plan = answer.grid.results.plan;
  const std::string size =
      counted(plan.seeds.size(), "seed") + " of " + counted(plan.recorded.back(), "iteration");
  const std::string caution =
      caution_on(answer.question.tuned() ? answer.question.fresh_seeds : plan.seeds.size());
  if (!answer.question.tuned())
    return fmt::format("{}, each with {}.{}", counted(plan.cells.size(), "cell"), size, caution);
  return fmt::format(
      "In each setting, each method takes the best of {}, by its median {} over {}, and is then judged on "
      "{}.{}",
      budget_of(plan), answer.question.choose_by.name, size, counted(answer.question.fresh_seeds, "other seed"),
      caution);
}

std::string caveats_of(const Plan& plan) {
  std::set<std::string> sentences;
  for (const Cell& cell : plan.cells) {
    if (cell.coverage == Coverage::kNoTheorem && !cell.note.empty())
      sentences.insert(fmt::format("{} {}.", plan.field(cell, "method.type"), cell.note));
  }
  return fmt::to_string(fmt::join(sentences, " "));
}

Table ranking_table(const Answer& answer, const Ranking& ranking) {
  const auto& [results, summary] = answer.judged();
  const Plan& plan = results.plan;
  const VaryingFields names(plan);
  Table table{{"setting", "rank", "method", "chosen", ranking.measure.name, "residual",
               ranking.measure.is_signed ? "less the first" : "ratio to the first", "on the edge",
               "healthy runs"}};
  for (const std::vector<Placing>& placings : ranking.settings) {
    for (const auto& [c, rank, score, behind, ties] : placings) {
      const Cell& cell = plan.cells[c];
      const CellSummary& own = summary.cells[c];
      const Level& method = plan.level(cell, kMethod);
      table.rows.push_back({names.setting(cell), rank > 0 ? std::to_string(rank) : "yardstick",
                            names.method_name(method), cell.valid() ? names.values(kMethod, method) : "",
                            brief(score),
                            own.ranked_by() == kNaturalResidual && std::isnan(score.value)
                                ? brief(own.of(kNaturalResidual).median)
                                : "",
                            brief(behind), names.edges(cell),
                            !cell.valid()                ? "cannot run"
                            : own.ok < plan.seeds.size() ? fmt::format("{} of {}", own.ok, plan.seeds.size())
                                                         : ""});
    }
  }
  return without_empty_columns(std::move(table));
}

Table overview_table(const Answer& answer, const Ranking& ranking) {
  Table table{
      {"method", "settings", "first in", "by a clear lead", "mean rank", "ratio to the first, geometric mean"}};
  std::vector<Tally> tallies = tallies_of(answer, ranking);
  if (ranking.settings.size() < kLeastForOverview || tallies.size() < 2) return table;
  std::stable_sort(tallies.begin(), tallies.end(),
                   [](const Tally& a, const Tally& b) { return a.mean(a.ranks) < b.mean(b.ranks); });
  for (const Tally& tally : tallies) {
    table.rows.push_back({tally.method, std::to_string(tally.settings), std::to_string(tally.firsts),
                          std::to_string(tally.clear_leads), brief(tally.mean(tally.ranks)),
                          brief(std::exp(tally.mean(tally.log_ratios)))});
  }
  return without_empty_columns(std::move(table));
}

std::vector<CaptionedTable> asked_tables(const Answer& answer) {
  if (!answer.complete() || answer.question.tables.empty()) return {};
  const Results& results = answer.judged().results;
  const Columns columns(results.plan);
  std::vector<CaptionedTable> tables;
  tables.reserve(answer.question.tables.size());
  for (const AskedTable& asked : answer.question.tables)
    tables.push_back({asked.caption, table_of(asked, results, columns), asked.file});
  return tables;
}

}  // namespace nashlag
