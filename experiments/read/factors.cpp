#include "experiments/read/factors.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "experiments/read/cells.h"
#include "experiments/read/method_list.h"
#include "experiments/read/observations.h"
#include "experiments/read/seeds.h"
#include "experiments/read/shared_list.h"
#include "experiments/read/vary.h"

namespace nashlag {
namespace {

/// A name that a game takes from its file or type gets a number if it is in use.
std::vector<GameEntry> read_games(const Input& input, const Sources& sources) {
  std::vector<GameEntry> games;
  for (const Input& item : one_or_more(input)) games.emplace_back(item, sources);
  std::set<std::string> taken;
  for (const GameEntry& game : games) {
    if (game.labelled) taken.insert(game.label);
  }
  std::map<std::string, std::size_t> uses;
  for (GameEntry& game : games) {
    const std::string name = game.label;
    while (!game.labelled && !taken.insert(game.label).second)
      game.label = fmt::format("{} {}", name, 1 + ++uses[name]);
  }
  return games;
}

/// Returns the entries as the resolved study shows them.
Value add_games(const Input& input, const std::vector<GameEntry>& games, const Variation& variation,
                bool is_saved, Study& study) {
  const std::optional<Input> start = input.has("start") ? std::optional(input["start"]) : std::nullopt;
  Value resolved = Value::list();
  for (std::size_t e = 0; e < games.size(); ++e) {
    if (!is_saved) variation.refuse_replaced(games[e]);
    Value& base = resolved.items.emplace_back(variation.base_of(games[e]));
    Value varied = variation.size() > 1 ? base : Value();
    for (std::size_t point = 0; point < variation.size(); ++point) {
      auto [level, choice] = variation.at(point, games[e], point > 0 ? varied : base, start);
      if (!is_saved) require_feasible_throughout(choice, study.plan.recorded.back());
      level.entry = e;
      study.plan.factors[kGame].push_back(std::move(level));
      study.games.push_back(std::move(choice));
    }
    base.set("label", Value::of(games[e].label));
  }
  return resolved;
}

/// `cells` is multiplied by the number of levels that they make.
Value add_delays(const Input& input, const Sources& sources, std::size_t& cells, Study& study) {
  const Value no_delay = parse_json(R"([{"type": "none"}])", "");
  std::vector<DelayEntry> entries;
  std::size_t levels = 0;
  for (const Input& item : at_least_one(input.has("delays") ? input["delays"] : input.with_value(no_delay))) {
    levels += entries.emplace_back(item, sources).size();
    check_cell_count(static_cast<double>(levels) * static_cast<double>(cells), item);
  }
  cells *= levels;
  DelayEntry::tell_apart(entries);
  Value resolved = Value::list();
  for (std::size_t e = 0; e < entries.size(); ++e) {
    resolved.items.push_back(entries[e].resolved());
    for (std::size_t point = 0; point < entries[e].size(); ++point) {
      auto [level, choice] = entries[e].at(point);
      level.entry = e;
      study.plan.factors[kDelay].push_back(std::move(level));
      study.delays.push_back(std::move(choice));
    }
  }
  return resolved;
}

/// A report is drawn without the program that has these methods.
void add_citations(const Value& methods, const Catalog& catalog, Plan& plan) {
  for (const Value& method : methods.items) {
    const std::string& type = method.find("type")->text;
    if (!catalog.code_of_method(type).empty()) {
      plan.citations[type] = catalog.method(type).bibtex;
    } else if (const Value* parts = method.find("each")) {
      add_citations(*parts, catalog, plan);
    }
  }
}

void add_seeds(const Input& input, std::size_t cells, const Variation& variation, Plan& plan) {
  plan.seeds = input.has("seeds") ? read_seeds(input["seeds"], cells) : std::vector<std::uint64_t>{0};
  if (!input.has("own_seeds") || !input["own_seeds"].flag()) return;
  plan.seed_groups = variation.size();
  if (plan.seed_span() > (kMaxSeed + 1 - plan.seeds.front()) / plan.seed_groups)
    input["own_seeds"].reject(fmt::format("leads to seeds past the limit of {}", kMaxSeed));
}

}  // namespace

void add_factors(const Input& input, const Sources& sources, Study& study) {
  const ObservationKeys observations(input);
  const Variation variation(input);
  const std::vector<GameEntry> games = read_games(input["game"], sources);
  std::vector<std::string> labels(games.size());
  std::transform(games.begin(), games.end(), labels.begin(), [](const GameEntry& game) { return game.label; });
  Plan& plan = study.plan;
  if (input.has("tune") && input["tune"].has("budget"))
    plan.budget = input["tune"]["budget"].whole(1, kMaxBudget);
  const MethodList methods(input, labels, sources, plan.budget);
  std::size_t cells = methods.pairs() * observations.size() * variation.size();
  check_cell_count(static_cast<double>(cells), input[variation.size() > 1 ? "vary" : "methods"]);
  Value& resolved = plan.study;
  resolved.set("methods", methods.resolved());
  add_citations(methods.resolved(), sources.catalog, plan);
  resolved.set("delays", add_delays(input, sources, cells, study));
  add_seeds(input, cells, variation, plan);
  observations.resolve(resolved);
  if (input.has("vary")) resolved.set("vary", variation.resolved());
  resolved.set("game", add_games(input, games, variation, sources.is_saved, study));
  observations.add_levels(study);
  if (plan.budget == 0) return expand_cells(study, methods.expand(study), sources.listener);
  plan.searching = true;
  methods.add_searches(study);
  expand_searches(study, sources.listener);
}

}  // namespace nashlag
