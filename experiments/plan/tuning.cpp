#include "experiments/plan/tuning.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

namespace nashlag {

std::size_t setting_of(const Plan& plan, const Cell& cell) {
  return (cell.levels[kGame] * plan.factors[kDelay].size() + cell.levels[kDelay]) *
             plan.factors[kObservation].size() +
         cell.levels[kObservation];
}

std::vector<std::vector<CellList>> grids_by_setting(const Plan& plan) {
  std::vector<std::vector<CellList>> settings(plan.factors[kGame].size() * plan.factors[kDelay].size() *
                                              plan.factors[kObservation].size());
  const auto entry = [&](std::size_t cell) { return plan.level(plan.cells[cell], kMethod).entry; };
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    std::vector<CellList>& grids = settings[setting_of(plan, plan.cells[c])];
    if (grids.empty() || entry(grids.back()[0]) != entry(c)) grids.emplace_back();
    grids.back().push_back(c);
  }
  std::erase_if(settings, [](const std::vector<CellList>& grids) { return grids.empty(); });
  return settings;
}

std::size_t count_valid(const Plan& plan, const CellList& cells) {
  return std::count_if(cells.begin(), cells.end(), [&](std::size_t c) { return plan.cells[c].valid(); });
}

bool can_be_tuned(const Level& method) {
  return std::ranges::any_of(method.fields, [&](const Field& field) {
    const bool is_word = !field.text.empty() && std::isalpha(static_cast<unsigned char>(field.text[0])) != 0;
    const std::string& type = method.fields[0].text;
    const bool is_no_number = is_word || field.name == "method.type" ||
                              (field.name == "method.each" && type == "by-player") ||
                              (field.name == "method.action" && type == "fixed");
    return !is_no_number && field.name.find('.') != std::string::npos;
  });
}

SearchPoint point_of(const Plan& plan, const Cell& cell, const Search& search) {
  SearchPoint point;
  for (const SearchAxis& axis : search.axes) point.push_back(plan.number(cell, axis.field));
  return point;
}

Plan fresh_plan(const Plan& plan, const CellList& chosen, std::size_t seeds) {
  Plan fresh = plan;
  fresh.fresh = true;
  fresh.searching = false;
  fresh.name += ", on fresh seeds";
  fresh.shard = {};
  for (MeasureType& measure : std::exchange(fresh.skipped_measures, {}))
    fresh.measures.push_back(std::move(measure));
  fresh.cells.clear();
  for (const std::size_t cell : chosen) fresh.cells.push_back(plan.cells.at(cell));
  fresh.seeds.resize(seeds);
  std::iota(fresh.seeds.begin(), fresh.seeds.end(), plan.seeds.front() + plan.seed_groups * plan.seed_span());
  fresh.apply_action_quota();
  return fresh;
}

Plan likely_fresh_plan(const Plan& plan, std::size_t seeds) {
  CellList chosen;
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    for (const CellList& grid : grids) {
      const auto valid =
          std::find_if(grid.begin(), grid.end(), [&](std::size_t c) { return plan.cells[c].valid(); });
      chosen.push_back(valid == grid.end() ? grid[0] : *valid);
    }
  }
  return fresh_plan(plan, chosen, seeds);
}

}  // namespace nashlag
