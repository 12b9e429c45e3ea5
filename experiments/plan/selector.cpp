#include "experiments/plan/selector.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "experiments/common/limits.h"
#include "experiments/plan/keys.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxSuggested = 30;

/// Every value must occur, so that a slip in a list cannot quietly narrow a claim.
std::set<std::string> texts_for(const Input& wanted, const std::set<std::string>& present) {
  if (wanted.value().is(Value::Kind::kObject)) {
    wanted.allow_only({"not"});
    std::set<std::string> rest = present;
    for (const std::string& text : texts_for(wanted["not"], present)) rest.erase(text);
    return rest;
  }
  std::set<std::string> texts;
  for (const Input& item : one_or_more(wanted)) {
    const Value& value = item.value();
    const std::string text = value.is(Value::Kind::kText) ? value.text : preview(value);
    if (!present.contains(text)) {
      std::vector<std::string> some(present.begin(), present.end());
      some.resize(std::min(some.size(), kMaxSuggested));
      item.reject("selects no cell; " + suggest(text, some));
    }
    texts.insert(text);
  }
  return texts;
}

bool names_entry(const std::string& column) {
  return column == "game" || column == "method" || column == "delay" || column.ends_with(".type");
}

}  // namespace

Selector::Selector(const Input& input, const Columns& columns) : input_(input), columns_(columns) {
  input.allow_only(input.value().keys);
  for (const std::string& column : input.value().keys) {
    if (column == "best" || column == "twin") continue;
    columns.require(column, input[column]);
    std::set<std::string> present;
    for (const Cell& cell : columns.plan().cells) present.insert(columns.text(cell, column));
    conditions_.push_back({column, texts_for(input[column], present)});
  }
}

bool Selector::is_best_overall() const {
  return input_.has("best") && input_["best"].value().is(Value::Kind::kText) &&
         input_["best"].choice({"overall"}) == 0;
}

bool Selector::matches(const Cell& cell, bool factors_only) const {
  return std::all_of(conditions_.begin(), conditions_.end(), [&](const Condition& condition) {
    return (factors_only && !columns_.factor_of(condition.column)) ||
           condition.texts.contains(columns_.text(cell, condition.column));
  });
}

CellList Selector::cells() const {
  const Plan& plan = columns_.plan();
  CellList found;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    if (matches(plan.cells[c], false)) found.push_back(c);
  }
  if (found.empty()) input_.reject("selects no cell: none has all of these values");
  const std::string objection = plan.cells[found[0]].note;
  std::erase_if(found, [&](std::size_t c) { return !plan.cells[c].valid(); });
  if (found.empty()) input_.reject("selects no cell that can run: " + objection);
  if (!input_.has("twin")) return found;
  std::set<std::size_t> twinned;
  for (const Case& pair : Selector(input_["twin"], columns_).pairs_for(found, false)) twinned.insert(pair.cell);
  if (twinned.empty()) input_.reject("selects no cell: none has such a twin");
  return {twinned.begin(), twinned.end()};
}

/// The candidates, apart by which of the listed values they have.
std::vector<CellList> Selector::alternatives() const {
  const Plan& plan = columns_.plan();
  std::map<std::vector<std::string>, std::size_t> known;
  std::vector<CellList> groups;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    if (!matches(plan.cells[c], true)) continue;
    std::vector<std::string> values;
    for (const Condition& condition : conditions_) {
      const auto factor = columns_.factor_of(condition.column);
      if (factor && !(factor == kMethod && is_best_overall()))
        values.push_back(columns_.text(plan.cells[c], condition.column));
    }
    const auto [at, added] = known.try_emplace(std::move(values), groups.size());
    (added ? groups.emplace_back() : groups[at->second]).push_back(c);
  }
  return groups;
}

Selector::Likeness Selector::likeness_for(const CellList& candidates) const {
  const Plan& plan = columns_.plan();
  const auto differs_among_candidates = [&](const std::string& field) {
    const std::string first = plan.field(plan.cells[candidates[0]], field);
    return std::any_of(candidates.begin(), candidates.end(),
                       [&](std::size_t c) { return plan.field(plan.cells[c], field) != first; });
  };
  Likeness likeness;
  for (const Factor factor : {kGame, kMethod, kDelay, kObservation}) {
    std::vector<std::string> named;
    for (const Condition& condition : conditions_) {
      if (columns_.factor_of(condition.column) == factor) named.push_back(condition.column);
    }
    const bool point_is_chosen = factor == kMethod && (plan.fresh || wants_best());
    if (factor == kMethod && is_best_overall()) continue;
    if (named.empty()) (point_is_chosen ? likeness.entries : likeness.levels).push_back(factor);
    if (named.empty() || point_is_chosen) continue;
    // Another entry brings values of its own, so only the axes of its grid must agree.
    const bool other_entry = std::any_of(named.begin(), named.end(), names_entry);
    for (const std::string& field : plan.field_names()) {
      if (columns_.factor_of(field) != factor || std::count(named.begin(), named.end(), field) != 0) continue;
      if (!other_entry || (columns_.is_axis(field) && differs_among_candidates(field)))
        likeness.fields.push_back(field);
    }
  }
  return likeness;
}

std::string Selector::key_of(std::size_t cell, const Likeness& likeness) const {
  const Plan& plan = columns_.plan();
  std::string key;
  for (const Factor factor : likeness.levels) key += fmt::format("{},", plan.cells[cell].levels[factor]);
  for (const Factor factor : likeness.entries)
    key += fmt::format("{},", plan.level(plan.cells[cell], factor).entry);
  for (const std::string& field : likeness.fields) key += plan.field(plan.cells[cell], field) + ",";
  return key;
}

/// The one that shares the most entries with the cell.
std::size_t Selector::nearest_to(std::size_t cell, const CellList& candidates) const {
  const Plan& plan = columns_.plan();
  std::map<int, CellList> by_shared;
  for (const std::size_t other : candidates) {
    int shared = 0;
    for (const Factor factor : {kGame, kMethod, kDelay})
      shared +=
          plan.level(plan.cells[cell], factor).entry == plan.level(plan.cells[other], factor).entry ? 1 : 0;
    by_shared[shared].push_back(other);
  }
  const CellList& nearest = by_shared.rbegin()->second;
  if (nearest.size() > 1) {
    const VaryingFields& names = columns_.names();
    input_.reject(fmt::format("is ambiguous: {} and {} both pair with {}; name more columns, or give labels",
                              names.describe(nearest[0]), names.describe(nearest[1]), names.describe(cell)));
  }
  return nearest[0];
}

std::vector<Case> Selector::pairs_for(const CellList& cells, bool required) const {
  const CellList allowed = this->cells();
  const auto is_barred = [&](std::size_t c) { return !std::binary_search(allowed.begin(), allowed.end(), c); };
  const std::vector<CellList> groups = alternatives();
  if (groups.size() * cells.size() > kMaxPairs)
    input_.reject(fmt::format("makes more pairs of cells than the limit of {}", kMaxPairs));
  std::vector<Case> pairs;
  std::set<std::size_t> lonely(cells.begin(), cells.end());
  for (const CellList& candidates : groups) {
    const Likeness likeness = likeness_for(candidates);
    std::unordered_map<std::string, std::shared_ptr<CellList>> alike;
    for (const std::size_t c : candidates) {
      std::shared_ptr<CellList>& group = alike[key_of(c, likeness)];
      if (!group) group = std::make_shared<CellList>();
      if (!wants_best() || !is_barred(c)) group->push_back(c);
    }
    for (const std::size_t cell : cells) {
      const auto found = alike.find(key_of(cell, likeness));
      if (found == alike.end()) continue;
      lonely.erase(cell);
      if (wants_best()) {
        if (is_best_overall() && std::ranges::count(*found->second, cell) != 0)
          input_["best"].reject(R"(would compare a cell with itself; leave its method out, with {"not": ...})");
        if (!found->second->empty()) pairs.push_back({cell, found->second});
      } else if (const std::size_t other = nearest_to(cell, *found->second);
                 other != cell && !is_barred(other)) {
        pairs.push_back({cell, std::make_shared<CellList>(1, other)});
      }
    }
  }
  if (required && !lonely.empty()) {
    input_.reject(fmt::format(
        R"(selects no cell that differs from {} in these columns only; name the others that differ, narrow "of", or use "tune" or "best")",
        columns_.names().describe(*lonely.begin())));
  }
  std::stable_sort(pairs.begin(), pairs.end(), [](const Case& a, const Case& b) { return a.cell < b.cell; });
  return pairs;
}

CellList cells_of(const Input& object, const Columns& columns) {
  const Value everything = Value::object();
  return Selector(object.has("of") ? object["of"] : object.with_value(everything), columns).cells();
}

}  // namespace nashlag
