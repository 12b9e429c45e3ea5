#include "experiments/report/answer_tables.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/common/wording.h"
#include "experiments/summary/quantity.h"

namespace nashlag {
namespace {

std::string budget_of(const Plan& plan) {
  std::set<std::size_t> budgets;
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    for (const CellList& grid : grids) budgets.insert(count_valid(plan, grid));
  }
  budgets.erase(0);
  if (budgets.size() < 2) return counted(budgets.empty() ? 0 : *budgets.begin(), "grid point");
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
  if (!answer.question.tuned())
    return fmt::format("{}, each with {}.", counted(plan.cells.size(), "cell"), size);
  return fmt::format(
      "In each setting, each method takes the best of {}, by its median {} over {}, and is then judged on {}.",
      budget_of(plan), answer.question.choose_by.name, size,
      counted(answer.question.fresh_seeds, "other seed"));
}

Table ranking_table(const Answer& answer) {
  const auto& [results, summary] = answer.judged();
  const Plan& plan = results.plan;
  const VaryingFields names(plan);
  Table table{{"setting", "rank", "method", "chosen", summary.measure.name, "residual", "over the first",
               "on the edge", "healthy runs"}};
  for (const std::vector<Placing>& placings : answer.ranking) {
    for (const auto& [c, rank, behind] : placings) {
      const Cell& cell = plan.cells[c];
      const CellSummary& own = summary.cells[c];
      const Level& method = plan.level(cell, kMethod);
      table.rows.push_back({names.setting(cell), std::to_string(rank), method.label,
                            cell.valid() ? names.values(kMethod, method) : "", brief(own.score),
                            own.ranked_by() == kResidual ? brief(own.median[kResidual]) : "", brief(behind),
                            cell.valid() ? names.edges(cell) : "",
                            !cell.valid()                ? "cannot run"
                            : own.ok < plan.seeds.size() ? fmt::format("{} of {}", own.ok, plan.seeds.size())
                                                         : ""});
    }
  }
  return without_empty_columns(std::move(table));
}

std::string first_places(const Answer& answer) {
  const Plan& plan = answer.judged().results.plan;
  if (answer.ranking.size() == 1 || plan.factors[kMethod].back().entry == 0) return {};
  std::map<std::string, std::size_t> wins;
  for (const std::vector<Placing>& placings : answer.ranking) {
    for (const Placing& placing : placings) {
      if (placing.rank == 1) ++wins[plan.level(plan.cells[placing.cell], kMethod).label];
    }
  }
  std::multimap<std::size_t, std::string, std::greater<>> ordered;
  for (const auto& [method, count] : wins) ordered.emplace(count, fmt::format("{} in {}", method, count));
  std::vector<std::string> parts;
  parts.reserve(ordered.size());
  for (const auto& [count, part] : ordered) parts.push_back(part);
  return fmt::format("First of the methods, out of {} settings: {}.", answer.ranking.size(),
                     fmt::join(parts, ", "));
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
