#include "experiments/report/ranking_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/report/cell_tables.h"
#include "experiments/summary/across_settings.h"
#include "experiments/summary/ties.h"

namespace nashlag {
namespace {

constexpr const char* kMarginHeading = "search margin";

struct Tally {
  std::string method;
  std::size_t settings = 0;
  std::size_t firsts = 0;
  std::size_t clear_leads = 0;
  double ranks = 0;
  double log_ratios = 0;

  double mean(double sum) const { return sum / static_cast<double>(settings); }
};

std::vector<Tally> tallies_of(const Answer& answer, const Ranking& ranking) {
  const Results& results = answer.judged().results;
  const VaryingFields names(results.plan);
  std::vector<Tally> tallies(results.plan.factors[kMethod].back().entry + 1);
  for (const std::vector<Placing>& placings : ranking.settings) {
    for (const Placing& placing : placings) {
      const Cell& cell = results.plan.cells[placing.cell];
      if (placing.rank == 0 || !placing.is_main || !cell.valid()) continue;
      const bool leads = &placing == placings.data();
      Tally& tally = tallies[results.plan.level(cell, kMethod).entry];
      tally.method = names.method_name(results.plan.level(cell, kMethod));
      ++tally.settings;
      tally.firsts += placing.rank == 1 ? 1 : 0;
      tally.clear_leads += leads && placing.ties.empty() ? 1 : 0;
      tally.ranks += static_cast<double>(placing.rank);
      tally.log_ratios += ranking.measure.is_signed ? kNone : leads ? 0 : std::log(placing.behind.value);
    }
  }
  std::erase_if(tallies, [](const Tally& tally) { return tally.settings == 0; });
  return tallies;
}

/// In the order of their ranks.
std::string tied_with(const Placing& placing, const std::vector<Placing>& placings, const Plan& plan,
                      const VaryingFields& names) {
  CellList cells;
  std::size_t rivals = 0;
  for (const Placing& other : placings) {
    if (std::ranges::count(placing.ties, other.cell) > 0) cells.push_back(other.cell);
    rivals += &other != &placing && other.rank > 0 && plan.cells[other.cell].valid() ? 1 : 0;
  }
  return rivals > 2 && cells.size() == rivals ? "all" : tied_names(cells, plan, names);
}

std::string margin_text(const SearchMargin& margin) {
  if (margin.is_none()) return {};
  return margin.shift > 0 ? brief(margin.shift) : brief(margin.factor) + " times";
}

std::string setting_of(const std::vector<Placing>& placings, const Plan& plan, const VaryingFields& names) {
  const Cell& first = plan.cells[placings[0].cell];
  std::string setting = names.setting(first);
  if (placings[0].is_main) return setting;
  return fmt::format("{}{}given the non-learners of {}", setting, setting.empty() ? "" : ", ",
                     names.method_name(plan.level(first, kMethod)));
}

std::string ranking_caption(const Answer& answer, const Ranking& ranking, const Table& table) {
  const std::size_t seeds = answer.judged().results.plan.seeds.size();
  std::string caption =
      fmt::format("Medians with 95% intervals{}; lower is better.", answer.fresh ? ", on the fresh seeds" : "");
  if (ranking.seeds_needed > 0) {
    caption +=
        " Two methods are tied unless a sign test confirms their order, at a level of 5% for all pairs of a "
        "setting together.";
  }
  if (seeds < ranking.seeds_needed) caption += fmt::format(" That needs {} seeds here.", ranking.seeds_needed);
  if (std::ranges::count(table.header, kMarginHeading) > 0)
    caption +=
        " The margin is how far the best point of a method may be from the one that its search chose; the ties "
        "and the comparisons allow for it.";
  const auto is_apart = [](const std::vector<Placing>& placings) { return !placings[0].is_main; };
  if (std::ranges::any_of(ranking.settings, is_apart))
    caption +=
        " Methods with other fixed or random players are measured from other equilibria, so they are ranked "
        "apart.";
  if (!answer.fresh && std::ranges::count(table.header, "chosen") > 0)
    caption +=
        " Each grid point was chosen on these same seeds, which flatters it; \"tune\" judges it on fresh ones.";
  return caption;
}

}  // namespace

CaptionedTable ranking_table(const Answer& answer, const Ranking& ranking) {
  const auto& [results, summary] = answer.judged();
  const Plan& plan = results.plan;
  const VaryingFields names(plan);
  Table table{{"setting", "rank", "method", "chosen", ranking.measure.name, "residual",
               ranking.measure.is_signed ? "less the first" : "ratio to the first", "tied with", kMarginHeading,
               "on the edge", "healthy runs"}};
  std::string remark;
  for (const std::vector<Placing>& placings : ranking.settings) {
    if (table.rows.size() + placings.size() > kMaxRows && !table.rows.empty()) {
      remark = " These are the first settings; the CSV files hold all.";
      break;
    }
    for (const Placing& placing : placings) {
      const Cell& cell = plan.cells[placing.cell];
      const CellSummary& own = summary.cells[placing.cell];
      const Level& method = plan.level(cell, kMethod);
      table.rows.push_back(
          {setting_of(placings, plan, names),
           placing.rank > 0                ? std::to_string(placing.rank)
           : answer.question.ranks(method) ? "apart"
                                           : "yardstick",
           names.method_name(method), cell.valid() ? names.values(kMethod, method) : "",
           brief(placing.score, ranking.measure.counts_to_target() ? kNeverReached : kInfinite),
           own.ranked_by() == kNaturalResidual && std::isnan(placing.score.value)
               ? brief(own.of(kNaturalResidual).median)
               : "",
           brief(placing.behind), tied_with(placing, placings, plan, names),
           margin_text(results.margin_of(ranking.measure.name, placing.cell)), names.edges(cell),
           !cell.valid()                ? "cannot run"
           : own.ok < plan.seeds.size() ? fmt::format("{} of {}", own.ok, plan.seeds.size())
                                        : ""});
    }
  }
  table = without_empty_columns(std::move(table));
  return {ranking_caption(answer, ranking, table) + remark, table};
}

Table overview_table(const Answer& answer, const Ranking& ranking) {
  Table table{
      {"method", "settings", "first in", "without a tie", "mean rank", "ratio to the first, geometric mean"}};
  std::vector<Tally> tallies = tallies_of(answer, ranking);
  if (ranking.settings.size() < kLeastSummedSettings || tallies.size() < 2) return table;
  std::stable_sort(tallies.begin(), tallies.end(),
                   [](const Tally& a, const Tally& b) { return a.mean(a.ranks) < b.mean(b.ranks); });
  for (const Tally& tally : tallies) {
    table.rows.push_back({tally.method, std::to_string(tally.settings), std::to_string(tally.firsts),
                          std::to_string(tally.clear_leads), brief(tally.mean(tally.ranks)),
                          brief(std::exp(tally.mean(tally.log_ratios)))});
  }
  return without_empty_columns(std::move(table));
}

CaptionedTable wins_table(const Answer& answer, const Ranking& ranking) {
  const Results& results = answer.judged().results;
  const AcrossSettings across(results, ranking);
  if (!across.is_telling()) return {};
  const VaryingFields names(results.plan);
  Table table{{"method"}};
  for (const std::size_t cell : across.methods())
    table.header.push_back(names.method_name(results.plan.level(results.plan.cells[cell], kMethod)));
  for (std::size_t m = 0; m < across.methods().size(); ++m) {
    std::vector<std::string>& row = table.rows.emplace_back(1, table.header[m + 1]);
    for (std::size_t other = 0; other < across.methods().size(); ++other) {
      const Estimate chance = m == other ? Estimate() : across.chance_to_beat(m, other);
      const auto rounded = [](double share) { return std::round(100 * share) / 100; };
      row.push_back(brief(Estimate{rounded(chance.value), rounded(chance.low), rounded(chance.high)}));
    }
  }
  return {fmt::format("The probability that a run of the row's method beats a run of the column's, by {}, in a "
                      "setting that is drawn from those in which both can run. "
                      "The 95% intervals are for these settings, and for one pair at a time.",
                      ranking.measure.name),
          table};
}

}  // namespace nashlag
