#include "experiments/plan/names.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "experiments/plan/method_names.h"
#include "experiments/plan/tuning.h"

namespace nashlag {

VaryingFields::Extent VaryingFields::extent_of(std::span<const Level> grid, const Search* search) {
  Extent extent;
  for (std::size_t f = 0; f < grid[0].fields.size(); ++f) {
    const auto differs = [&](const Level& level) { return level.fields.at(f).text != grid[0].fields[f].text; };
    const bool is_searched =
        search != nullptr && std::ranges::count(search->axes, grid[0].fields[f].name, &SearchAxis::field) > 0;
    if (!is_searched && std::none_of(grid.begin(), grid.end(), differs)) continue;
    extent.varying.push_back(f);
    auto& [low, high] = extent.ends.emplace_back(HUGE_VAL, -HUGE_VAL);
    for (const Level& level : grid) {
      const double value = number_in(level.fields.at(f).text);
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  return extent;
}

VaryingFields::VaryingFields(const Plan& plan)
    : plan_(plan), method_names_(method_names(plan.factors[kMethod])) {
  for (std::size_t factor = 0; factor < kFactorCount; ++factor) {
    const std::vector<Level>& levels = plan.factors[factor];
    for (auto first = levels.begin(); first != levels.end();) {
      const auto last =
          std::find_if(first, levels.end(), [&](const Level& level) { return !level.shares_grid(*first); });
      grids_[factor].resize(first->entry + 1);
      grids_[factor].back().push_back(
          extent_of({first, last}, factor == kMethod ? plan.search_of(*first) : nullptr));
      first = last;
    }
  }
}

std::string VaryingFields::title(Factor factor, const Level& level,
                                 const std::vector<std::string>& without) const {
  std::string text = factor == kMethod ? method_name(level) : level.label;
  // A delay without a label of its own is named after its values, so they are in the label already.
  const std::vector<Level>& levels = plan_.factors[factor];
  const auto differs = [&](std::ptrdiff_t step) {
    const std::size_t at = &level - levels.data() + step;
    return at < levels.size() && levels[at].entry == level.entry && levels[at].label != level.label;
  };
  if (differs(-1) || differs(1)) {
    const auto dropped = [&](std::size_t f) {
      return std::count(without.begin(), without.end(), level.fields[f].name) != 0;
    };
    if (std::none_of(of(factor, level).begin(), of(factor, level).end(), dropped)) return text;
    text = level.fields[0].text;
  }
  const std::string apart = values(factor, level, without);
  return text + (text.empty() || apart.empty() ? "" : " ") + apart;
}

std::string VaryingFields::values(Factor factor, const Level& level,
                                  const std::vector<std::string>& without) const {
  std::string text;
  for (const std::size_t f : of(factor, level)) {
    const Field& field = level.fields[f];
    if (std::count(without.begin(), without.end(), field.name) != 0) continue;
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", field.name, field.text);
  }
  return text;
}

std::string VaryingFields::describe(std::size_t cell) const {
  std::vector<std::string> parts;
  for (const Factor factor : {kGame, kMethod, kDelay, kObservation}) {
    parts.push_back(title(factor, plan_.level(plan_.cells[cell], factor)));
  }
  std::erase(parts, "");
  return fmt::format("cell {} ({})", plan_.cells[cell].number, fmt::join(parts, ", "));
}

std::string VaryingFields::setting(const Cell& cell, const std::vector<std::string>& without) const {
  std::vector<std::string> parts;
  for (const Factor factor : {kGame, kDelay, kObservation}) {
    if (plan_.factors[factor].size() > 1) parts.push_back(title(factor, plan_.level(cell, factor), without));
  }
  std::erase(parts, "");
  return fmt::to_string(fmt::join(parts, ", "));
}

std::string VaryingFields::setting_or_delay(const Cell& cell) const {
  const std::string text = setting(cell);
  return text.empty() ? plan_.level(cell, kDelay).label : text;
}

std::string VaryingFields::edges(const Cell& cell, Edges which) const {
  const Level& level = plan_.level(cell, kMethod);
  const Extent& extent = grids_[kMethod][level.entry][level.variant];
  const Search* const search = plan_.search_of(level);
  std::vector<std::string> parts;
  for (std::size_t i = 0; cell.valid() && i < extent.varying.size(); ++i) {
    const Field& field = level.fields[extent.varying[i]];
    for (const auto& [side, end] : {std::pair(-1, extent.ends[i].first), {1, extent.ends[i].second}}) {
      // The axes of a search are all that varies in it, but a method's parts may list them in another order.
      const bool is_limit =
          search != nullptr &&
          search->is_at_limit(
              point_of(plan_, cell, *search),
              std::ranges::find(search->axes, field.name, &SearchAxis::field) - search->axes.begin(), side);
      if (is_limit ? which == Edges::kAll : number_in(field.text) == end)
        parts.push_back((side < 0 ? "lowest " : "highest ") + field.name + (is_limit ? " (hard limit)" : ""));
    }
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

}  // namespace nashlag
