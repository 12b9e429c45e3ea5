#include "experiments/read/method_list.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/read/overrides.h"
#include "experiments/read/searches.h"

namespace nashlag {
namespace {

/// The dotted key of a text that stands where a number or a schedule belongs, and that text.
using NameUse = std::pair<std::string, std::string>;

void find_names(const Input& object, const std::string& prefix, const Input& by_game,
                std::vector<NameUse>& uses) {
  for (const std::string& key : object.value().keys) {
    if (key == "type" || key == "label" || key == "mirror" || key == "feedback") continue;
    const Input member = object[key];
    if (key == "each" && member.value().is(Value::Kind::kList)) {
      const std::vector<Input> parts = member.items();
      for (std::size_t p = 0; p < parts.size(); ++p)
        find_names(parts[p], fmt::format("{}each.{}.", prefix, p), by_game, uses);
    }
    if (member.value().is(Value::Kind::kText)) {
      if (!by_game.has(member.text())) {
        member.reject("must be a number, a grid or a name from \"by_game\"; " +
                      suggest(member.text(), by_game.value().keys));
      }
      uses.emplace_back(prefix + key, member.text());
    }
    if (object.has("type") && key != "action" && member.value().find("search") == nullptr)
      find_names(member, prefix + key + ".", by_game, uses);
  }
}

/// Empty if one of the names has no value for that game.
std::optional<Value> entry_for(const std::string& game, Value entry, const std::vector<NameUse>& uses,
                               const Input& study) {
  for (const auto& [key, name] : uses) {
    const Input values = study["by_game"][name];
    if (!values.has(game)) return std::nullopt;
    member_at(entry, key, key) = values[game].value();
  }
  return entry;
}

}  // namespace

MethodList::MethodList(const Input& study, const std::vector<std::string>& games, const Sources& sources,
                       std::size_t budget)
    : games_(games), budget_(budget) {
  if (study.has("by_game")) {
    const Input by_game = study["by_game"];
    by_game.allow_only(by_game.value().keys);
    for (const std::string& name : by_game.value().keys) by_game[name].allow_only(games);
  }
  for (const Input& item : at_least_one(study["methods"])) add_entry(item, study, sources);
}

void MethodList::add_entry(const Input& item, const Input& study, const Sources& sources) {
  std::vector<NameUse> uses;
  if (study.has("by_game")) find_names(item, "", study["by_game"], uses);
  const std::size_t entry = resolved_.items.size();
  const auto first = static_cast<std::ptrdiff_t>(variants_.size());
  for (std::size_t g = 0; g < games_.size(); ++g) {
    const std::optional<Value> value = entry_for(games_[g], item.value(), uses, study);
    if (!value) continue;
    const Digest digest = digest_of(*value);
    auto variant = std::find_if(variants_.begin() + first, variants_.end(),
                                [&](const Variant& known) { return known.digest == digest; });
    try {
      if (variant == variants_.end())
        variant = variants_.insert(
            variant,
            {std::make_shared<MethodEntry>(item.with_value(*value), sources, budget_ > 0), entry, digest, {}});
    } catch (const InputError& fault) {
      if (uses.empty()) throw;
      throw InputError(
          fmt::format("{} (with the values that \"by_game\" has for {})", fault.what(), games_[g]));
    }
    variant->games.push_back(g);
    const std::size_t points = variant->method->size();
    if (budget_ > 0 && points > budget_) {
      item.reject(
          fmt::format("has a grid of {} points, more than tune.budget = {}; the search starts from the grid, "
                      "so shorten it or raise the budget",
                      points, budget_));
    }
    const auto is_searched = [](const MethodNumber& number) { return number.search.has_value(); };
    pairs_ += std::ranges::any_of(variant->method->numbers(), is_searched) ? budget_ : points;
    check_cell_count(static_cast<double>(pairs_), item);
  }
  if (variants_.begin() + first == variants_.end())
    item.reject("plays no game: \"by_game\" must have one of the games under all of its names");
  Value& resolved = resolved_.items.emplace_back(variants_[first].method->resolved());
  for (const auto& [key, name] : uses) member_at(resolved, key, key) = Value::of(name);
}

std::vector<std::vector<std::size_t>> MethodList::expand(Study& study) const {
  std::vector<Level>& levels = study.plan.factors[kMethod];
  std::vector<std::vector<std::size_t>> met(games_.size());
  for (const Variant& variant : variants_) {
    const bool follows = !levels.empty() && levels.back().entry == variant.entry;
    const std::size_t number = follows ? levels.back().variant + 1 : 0;
    for (std::size_t point = 0; point < variant.method->size(); ++point) {
      for (const std::size_t game : variant.games) met[game].push_back(levels.size());
      auto [level, choice] = variant.method->with_values(variant.method->values_at(point));
      level.entry = variant.entry;
      level.variant = number;
      levels.push_back(std::move(level));
      study.methods.push_back(std::move(choice));
    }
  }
  return met;
}

void MethodList::add_searches(Study& study) const {
  std::vector<GameUnits> units;
  for (const GameChoice& game : study.games) units.push_back(units_of(*game.game));
  for (const Variant& variant : variants_) {
    for (std::size_t g = 0; g < study.games.size(); ++g) {
      if (std::ranges::count(variant.games, study.plan.factors[kGame][g].entry) > 0)
        add_game_searches(variant.method, variant.entry, g, units[g], study);
    }
  }
}

}  // namespace nashlag
