#include "experiments/summary/tuning_problems.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/summary/search_margins.h"

namespace nashlag {
namespace {

/// Empty if all have the same.
std::string unequal_points(const Plan& plan, const VaryingFields& names, const std::vector<CellList>& grids) {
  std::set<std::size_t> budgets;
  std::vector<std::string> parts;
  for (const CellList& grid : grids) {
    const Level& method = plan.level(plan.cells[grid[0]], kMethod);
    const std::size_t budget = count_valid(plan, grid);
    if (budget == 0 || !can_be_tuned(method)) continue;
    budgets.insert(budget);
    parts.push_back(fmt::format("{} {}", names.method_name(method), budget));
  }
  return budgets.size() < 2 ? "" : fmt::to_string(fmt::join(parts, ", "));
}

/// The axes that a method declares but is not searched on, and those of its schedules that the study has opened
/// for a rival.
std::set<std::string> idle_axes(const Plan& plan, const Level& method,
                                const std::vector<const Level*>& rivals) {
  const Search& search = *plan.search_of(method);
  std::set<std::string> idle(search.held.begin(), search.held.end());
  for (const Level* rival : rivals) {
    for (const SearchAxis& axis : plan.search_of(*rival)->axes) {
      if (!axis.declared && std::ranges::count(method.fields, axis.field, &Field::name) > 0)
        idle.insert(axis.field);
    }
  }
  for (const SearchAxis& axis : search.axes) idle.erase(axis.field);
  return idle;
}

/// Empty if no method has more idle axes than another.
std::string unequal_axes(const Plan& plan, const Question& question, const VaryingFields& names,
                         const std::vector<CellList>& grids) {
  std::vector<const Level*> methods;
  for (const CellList& grid : grids) {
    const Level& method = plan.level(plan.cells[grid[0]], kMethod);
    const Search& search = *plan.search_of(method);
    if (question.ranks(method) && count_valid(plan, grid) > 0 && search.axes.size() + search.held.size() > 0)
      methods.push_back(&method);
  }
  std::set<std::size_t> counts;
  std::vector<std::string> parts;
  for (const Level* method : methods) {
    const std::set<std::string> idle = idle_axes(plan, *method, methods);
    const std::size_t searched = plan.search_of(*method)->axes.size();
    counts.insert(idle.size());
    parts.push_back(fmt::format("{} {} of {}{}", names.method_name(*method), searched, searched + idle.size(),
                                idle.empty() ? "" : fmt::format(" (not {})", fmt::join(idle, " or "))));
  }
  return counts.size() < 2 ? "" : fmt::to_string(fmt::join(parts, ", "));
}

}  // namespace

Problems budget_problems(const Plan& plan, const Question& question) {
  const VaryingFields names(plan);
  Problems problems;
  std::set<std::string> told;
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    const std::string counts =
        plan.budget > 0 ? unequal_axes(plan, question, names, grids) : unequal_points(plan, names, grids);
    if (counts.empty() || !told.insert(counts).second) continue;
    const std::string setting = names.setting(plan.cells[grids[0][0]]);
    problems.push_back(fmt::format(
        "{}{}: {}",
        plan.budget > 0
            ? "the tuning is unequal: one method is tuned on fewer of its axes than another. Axes that are "
              "searched"
            : "the tuning budgets are unequal, which favours the larger grid. Grid points that can run",
        setting.empty() ? "" : ", for example with " + setting, counts));
  }
  cap_problems(problems, "settings have unequal budgets; see grid_points in tuned.csv");
  return problems;
}

Problems edge_problems(const Plan& fresh) {
  const VaryingFields names(fresh);
  std::map<std::pair<std::size_t, std::string>, CellList> alike;
  for (std::size_t c = 0; c < fresh.cells.size(); ++c) {
    const Cell& cell = fresh.cells[c];
    if (const std::string edges = names.edges(cell, VaryingFields::Edges::kOpen); !edges.empty())
      alike[{fresh.level(cell, kMethod).entry, edges}].push_back(c);
  }
  Problems problems;
  for (const auto& [kind, cells] : alike) {
    const Cell& first = fresh.cells[cells[0]];
    problems.push_back(
        fmt::format("{} was chosen on the edge of its {} ({}) with {}{}: {} may do better",
                    names.method_name(fresh.level(first, kMethod)), fresh.budget > 0 ? "search" : "grid",
                    kind.second, names.setting_or_delay(first),
                    cells.size() > 1 ? " and in " + counted(cells.size() - 1, "more setting") : "",
                    fresh.budget > 0 ? "a larger tune.budget" : "a wider grid"));
  }
  cap_problems(problems, "warnings on edges are left out; see on_edge in tuned.csv");
  return problems;
}

CellList lucky_choices(const Answer& answer) {
  CellList lucky;
  for (std::size_t c = 0; answer.fresh && c < answer.fresh->results.plan.cells.size(); ++c) {
    if (luck_of_choice(answer.grid, answer.fresh->results, c) > 1) lucky.push_back(c);
  }
  return lucky;
}

Problems luck_problems(const Answer& answer) {
  const VaryingFields names(answer.judged().results.plan);
  Problems problems;
  for (const std::size_t c : lucky_choices(answer)) {
    problems.push_back(
        fmt::format("{}: its {} is more than {} times as large on the fresh seeds as on those that chose it, "
                    "so the choice was lucky; raise the study's \"seeds\"",
                    names.describe(c), answer.question.choose_by.name, kLuckyFactor));
  }
  cap_problems(problems, "choices were lucky");
  return problems;
}

}  // namespace nashlag
