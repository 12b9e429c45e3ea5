#include "experiments/plan/bystanders.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/named.h"

namespace nashlag {
namespace {

/// Before this version, players of whom none learned were measured from where they stood.
constexpr int kFirstToMeasureIdlePlay = 8;

/// The entries of the resolved study that the players follow in turn.
std::vector<const Value*> pattern_of(const Value& method) {
  if (method.find("each") == nullptr || method.find("type")->text != "by-player") return {&method};
  std::vector<const Value*> pattern;
  for (const Value& part : method.find("each")->items) {
    const Value* repeat = part.find("repeat");
    pattern.insert(pattern.end(), repeat != nullptr ? static_cast<std::size_t>(repeat->number) : 1, &part);
  }
  return pattern;
}

std::string action_of(const Value& fixed, std::size_t dimension) {
  const Value* action = fixed.find("action");
  if (action == nullptr) return "its start";
  std::string text;
  for (std::size_t j = 0; j < dimension; ++j)
    text += fmt::format(
        " {}", action->items.empty() ? action->number : action->items[j % action->items.size()].number);
  return text;
}

}  // namespace

std::string bystanders_of(const Plan& plan, std::size_t cell, const Measure& measure) {
  const MeasureType* type = find_named(plan.measures, measure.series);
  if (type == nullptr || type->basis == MeasureType::kPlay || plan.games.empty()) return {};
  const Cell& own = plan.cells[cell];
  const std::vector<const Value*> pattern =
      pattern_of(plan.study.find("methods")->items.at(plan.level(own, kMethod).entry));
  const std::vector<std::size_t>& dimensions = plan.games.at(own.levels[kGame]).dimensions;
  std::string text;
  bool has_learner = false;
  for (std::size_t i = 0; i < dimensions.size(); ++i) {
    const Value& method = *pattern[i % pattern.size()];
    const std::string& name = method.find("type")->text;
    // A user's method may have one of these names.
    if ((name != "fixed" && name != "random") || plan.citations.contains(name)) {
      has_learner = true;
    } else if (name == "fixed" || type->basis == MeasureType::kLearners) {
      text += fmt::format("{} {} {};", i, name, action_of(method, dimensions[i]));
    }
  }
  return has_learner || plan.numerics_version < kFirstToMeasureIdlePlay ? text : "";
}

bool are_measured_alike(const Plan& plan, std::size_t a, std::size_t b, const Measure& measure) {
  return plan.level(plan.cells[a], kMethod).entry == plan.level(plan.cells[b], kMethod).entry ||
         bystanders_of(plan, a, measure) == bystanders_of(plan, b, measure);
}

std::vector<Contest> contests_of(const Plan& plan, const Measure& measure) {
  std::vector<Contest> contests;
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    std::map<std::string, std::vector<CellList>> by_bystanders;
    for (const CellList& grid : grids)
      by_bystanders[grids.size() > 1 ? bystanders_of(plan, grid[0], measure) : ""].push_back(grid);
    std::vector<std::pair<std::string, std::vector<CellList>>> groups(by_bystanders.begin(),
                                                                      by_bystanders.end());
    std::ranges::sort(groups, {}, [&](const auto& group) {
      return std::tuple(!group.first.empty(), grids.size() - group.second.size(), group.second[0][0]);
    });
    for (const auto& [bystanders, alike] : groups)
      contests.push_back({alike, bystanders == groups[0].first, bystanders.empty() || alike.size() > 1});
  }
  return contests;
}

}  // namespace nashlag
