#include "experiments/report/verdict_tables.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/summary/claim_tables.h"

namespace nashlag {
namespace {

/// More games than this, or several that differ in several ways, are described by their values.
constexpr std::size_t kMaxNamedGames = 3;
/// An axis with more values gets no columns.
constexpr std::size_t kMaxShownValues = 6;

struct GameAxis {
  std::string name;
  std::vector<std::string> values;
};

/// What the games differ in: their label, and the keys of "vary".
std::vector<GameAxis> game_axes(const Columns& columns) {
  const Plan& plan = columns.plan();
  std::vector<GameAxis> axes = {{"game", {}}};
  for (const Field& field : std::span(plan.factors[kGame][0].fields).subspan(1))
    axes.push_back({field.name, {}});
  for (GameAxis& axis : axes) {
    std::set<std::string> seen;
    for (const Cell& cell : plan.cells) {
      if (const auto [at, added] = seen.insert(columns.text(cell, axis.name)); added)
        axis.values.push_back(*at);
    }
  }
  std::erase_if(axes, [](const GameAxis& axis) { return axis.values.size() == 1; });
  return axes;
}

std::vector<Finding> with_value(std::vector<Finding> findings, const std::string& column,
                                const std::string& value, const Columns& columns) {
  std::erase_if(findings, [&](const Finding& one) {
    return columns.text(columns.plan().cells[one.worst.cell], column) != value;
  });
  return findings;
}

std::string why_inconclusive(const Finding& finding) {
  if (!finding.is_comparable) return "measured from different equilibria";
  std::vector<std::string> needs;
  if (finding.seeds_needed > 0) needs.push_back(fmt::format("{} seeds", finding.seeds_needed));
  if (finding.budget_needed > 0) needs.push_back(fmt::format("a budget of {}", finding.budget_needed));
  return needs.empty() ? "" : fmt::format("needs {}", fmt::join(needs, " and "));
}

std::string share_holding(const Judgement& judgement) {
  if (judgement.by_game.empty()) return {};
  const std::size_t holding = count_with(Verdict::kHolds, judgement.by_game);
  const std::size_t open = count_with(Verdict::kInconclusive, judgement.by_game);
  return fmt::format("{} of {}{}", holding, judgement.by_game.size(),
                     open > 0 ? fmt::format(", {} inconclusive", open) : "");
}

std::string where_failing(const Judgement& judgement, const std::vector<GameAxis>& axes,
                          const Columns& columns) {
  std::vector<Finding> failing = judgement.by_game;
  std::erase_if(failing, [](const Finding& one) { return one.verdict != Verdict::kFails; });
  if (failing.empty()) return {};
  if (failing.size() == judgement.by_game.size()) return "all";
  std::vector<std::string> parts;
  if (failing.size() <= (axes.size() == 1 ? kMaxNamedGames : 1)) {
    for (const Finding& one : failing)
      parts.push_back(
          columns.names().title(kGame, columns.plan().level(columns.plan().cells[one.worst.cell], kGame)));
    return fmt::format("{}: {}", failing.size(), fmt::join(parts, "; "));
  }
  for (const GameAxis& axis : axes) {
    std::vector<std::string> values = axis.values;
    std::erase_if(values, [&](const std::string& value) {
      return with_value(failing, axis.name, value, columns).empty();
    });
    if (values.size() < axis.values.size() && values.size() <= kMaxShownValues)
      parts.push_back(fmt::format("{} {}", axis.name, fmt::join(values, " or ")));
  }
  return fmt::format("{}{}{}", failing.size(), parts.empty() ? "" : ", all with ", fmt::join(parts, " and "));
}

Table shares_table(const Answer& answer, const Columns& columns) {
  std::vector<GameAxis> axes = game_axes(columns);
  std::erase_if(axes, [](const GameAxis& axis) { return axis.values.size() > kMaxShownValues; });
  Table table{{"claim"}};
  for (const GameAxis& axis : axes) {
    for (const std::string& value : axis.values)
      table.header.push_back(axis.name == "game" ? value
                                                 : axis.name.substr(axis.name.find('.') + 1) + " " + value);
  }
  for (std::size_t i = 0; i < answer.verdicts.size() && !axes.empty(); ++i) {
    if (answer.verdicts[i].by_game.empty()) continue;
    std::vector<std::string>& row = table.rows.emplace_back(1, answer.question.claims[i].says);
    for (const GameAxis& axis : axes) {
      for (const std::string& value : axis.values) {
        const std::vector<Finding> part = with_value(answer.verdicts[i].by_game, axis.name, value, columns);
        row.push_back(fmt::format("{}/{}", count_with(Verdict::kHolds, part), part.size()));
      }
    }
  }
  return table;
}

Table equilibrium_table(const Claim& claim, const GameNotes& game) {
  const std::vector<double> ours = nearest_equilibrium(game, claim.equilibrium);
  Table table{{"coordinate", "published", "ours"}};
  for (std::size_t i = 0; i < ours.size(); ++i)
    table.rows.push_back(
        {std::to_string(i), fmt::to_string(claim.equilibrium[i]), fmt::format("{:.9g}", ours[i])});
  return table;
}

}  // namespace

Table verdict_table(const Answer& answer, bool full) {
  const Columns columns(answer.judged().results.plan);
  const std::vector<GameAxis> axes = game_axes(columns);
  const auto words = answer.question.reproduces ? std::array{"reproduced", "not reproduced", "inconclusive"}
                                                : std::array{"holds", "fails", "inconclusive"};
  Table table{{"claim", "measure", "value [95% interval]", "rule", "verdict", "why", "games where it holds",
               "and where it fails"}};
  for (std::size_t i = 0; i < answer.verdicts.size(); ++i) {
    const Claim& claim = answer.question.claims[i];
    const Judgement& judgement = answer.verdicts[i];
    const Estimate& worst = judgement.overall.estimate;
    table.rows.push_back({claim.says, full ? claim.how : "",
                          brief(worst.low == worst.high ? Estimate{worst.value} : worst,
                                says_never(claim) ? kNeverReached : kInfinite),
                          full ? claim.rule.describe() : "",
                          words[static_cast<std::size_t>(judgement.overall.verdict)],
                          why_inconclusive(judgement.overall), share_holding(judgement),
                          full ? where_failing(judgement, axes, columns) : ""});
  }
  return without_empty_columns(std::move(table));
}

std::vector<CaptionedTable> verdict_details(const Answer& answer) {
  const Plan& plan = answer.judged().results.plan;
  std::vector<CaptionedTable> tables;
  if (plan.study.find("vary") != nullptr && !answer.verdicts.empty())
    tables.push_back(
        {"The games on which each claim holds, by the values that vary.", shares_table(answer, Columns(plan))});
  Table means{{"claim", "published", "ours"}};
  for (std::size_t i = 0; i < answer.verdicts.size(); ++i) {
    const Claim& claim = answer.question.claims[i];
    const Judgement& judgement = answer.verdicts[i];
    const auto shown = [](const Trials& sample) {
      return fmt::format("{} ({})", brief(sample.mean), brief(sample.deviation));
    };
    if (claim.published) means.rows.push_back({claim.says, shown(*claim.published), shown(judgement.ours)});
    if (claim.equilibrium.empty()) continue;
    tables.push_back(
        {claim.says + ".",
         equilibrium_table(claim, plan.games[plan.cells[judgement.overall.worst.cell].levels[kGame]])});
  }
  tables.push_back({"Means, with their standard deviations.", means});
  std::erase_if(tables, [](const CaptionedTable& shown) { return shown.table.rows.empty(); });
  return tables;
}

}  // namespace nashlag
