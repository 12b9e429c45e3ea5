#include "experiments/report/answer_tables.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "experiments/common/tex.h"
#include "experiments/common/wording.h"
#include "experiments/plan/bystanders.h"
#include "experiments/summary/quantity.h"

namespace nashlag {
namespace {

std::string caution_on(std::size_t seeds) {
  const std::size_t needed = seeds_for(Tails().low);
  return seeds < 2 || seeds >= needed
             ? ""
             : fmt::format(" A 95% interval needs {} seeds, so none is given.", needed);
}

/// `cases` are those of the column that lie in one row.
std::string entry_of(const TableColumn& column, const std::vector<Case>& cases, bool tex,
                     const Results& results, const Columns& columns) {
  const auto estimate = [&](const Case& one) {
    // A value alone describes the point that was chosen, so it needs no margin for the search.
    if (one.partners) return estimate_of(one, column.quantity, column.measure, results);
    return pooled(readings_of(column.measure, results, one.cell), {}, column.quantity,
                  Tails().shared_by(static_cast<double>(one.choices)));
  };
  if (column.rule) {
    const auto obeying = [&](const Case& one) { return obeys(estimate(one).value, *column.rule); };
    return fmt::format("{} of {}", std::count_if(cases.begin(), cases.end(), obeying), cases.size());
  }
  if (cases.empty()) return {};
  CellList cells(cases.size());
  std::transform(cases.begin(), cases.end(), cells.begin(), [](const Case& one) { return one.cell; });
  // Those that are measured from the game's own equilibria compete, or else those that are alike to the first.
  CellList rivals = cells;
  const auto own = std::ranges::find_if(
      cells, [&](std::size_t c) { return bystanders_of(results.plan, c, column.measure).empty(); });
  std::erase_if(rivals, [&](std::size_t c) {
    return !are_measured_alike(results.plan, own != cells.end() ? *own : cells[0], c, column.measure);
  });
  const std::size_t best = best_of(rivals, column.measure, results);
  if (column.text) return columns.fill(*column.text, results.plan.cells[best], tex);
  const Case& shown = cases[std::ranges::find(cells, best) - cells.begin()];
  if (!is_comparable(shown, column.measure, results.plan)) return "not comparable";
  const Estimate value = estimate(shown);
  return brief(column.interval ? value : Estimate{value.value},
               counts_to_target(column.quantity, column.measure) ? kNeverReached : kInfinite);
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
      table.rows[r].push_back(entry_of(column, cases, asked.tex, results, columns));
    }
  }
  return table;
}

CaptionedTable with_plain_texts(const CaptionedTable& tex) {
  CaptionedTable plain{plain_text(tex.caption), tex.table, tex.file, std::make_shared<CaptionedTable>(tex)};
  for (std::string& heading : plain.table.header) heading = plain_text(heading);
  for (std::vector<std::string>& row : plain.table.rows) std::ranges::transform(row, row.begin(), plain_text);
  return plain;
}

}  // namespace

std::string budget_of(const Plan& plan) {
  if (plan.budget > 0) return fmt::format("up to {} that a search tries", counted(plan.budget, "point"));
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
    if (const std::string_view caveats = cell.caveats(); !caveats.empty())
      sentences.insert(fmt::format("{} {}.", plan.field(cell, "method.type"), caveats));
  }
  return fmt::to_string(fmt::join(sentences, " "));
}

std::vector<CaptionedTable> asked_tables(const Answer& answer) {
  if (!answer.complete() || answer.question.tables.empty()) return {};
  const Results& results = answer.judged().results;
  const Columns columns(results.plan);
  std::vector<CaptionedTable> tables;
  tables.reserve(answer.question.tables.size());
  for (const AskedTable& asked : answer.question.tables) {
    CaptionedTable shown{asked.caption, table_of(asked, results, columns), asked.file};
    tables.push_back(asked.tex ? with_plain_texts(shown) : std::move(shown));
  }
  return tables;
}

}  // namespace nashlag
