#include "experiments/read/study.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "experiments/read/cells.h"
#include "experiments/read/entries.h"
#include "experiments/read/overrides.h"
#include "experiments/read/text_file.h"

namespace nashlag {
namespace {

std::vector<std::uint64_t> read_seeds(const Input& input, std::size_t cells) {
  const bool listed = input.value().is(Value::Kind::kList);
  const std::size_t count = listed ? input.value().items.size() : input.whole(1, kMaxSeed);
  if (count == 0) input.reject("must hold at least one seed");
  if (count > kMaxRuns / cells) {
    input.reject(fmt::format("makes {:.9g} runs, past the limit of {} runs",
                             static_cast<double>(count) * static_cast<double>(cells), kMaxRuns));
  }
  std::vector<std::uint64_t> seeds(listed ? 0 : count);
  std::iota(seeds.begin(), seeds.end(), 0);
  if (!listed) return seeds;
  for (const Input& item : input.items()) seeds.push_back(item.whole(0, kMaxSeed));
  std::sort(seeds.begin(), seeds.end());
  const auto repeat = std::adjacent_find(seeds.begin(), seeds.end());
  if (repeat != seeds.end()) input.reject(fmt::format("must not repeat a seed, but {} appears twice", *repeat));
  return seeds;
}

std::vector<double> read_targets(const Input& input) {
  if (!input.has("targets")) return {0.1, 0.01, 0.001};
  std::vector<double> targets = input["targets"].numbers(kPositive);
  if (targets.size() > 8 || std::set(targets.begin(), targets.end()).size() != targets.size()) {
    input["targets"].reject("must hold at most 8 distances, without repeats");
  }
  return targets;
}

std::vector<Input> one_or_more(const Input& input, bool single_allowed) {
  if (single_allowed && !input.value().is(Value::Kind::kList)) return {input};
  std::vector<Input> items = input.items();
  if (items.empty()) input.reject("must hold at least one entry");
  return items;
}

/// Reads each item as an entry. `cells` is multiplied by the number of levels that they make.
template <class Entry>
std::vector<Entry> read_entries(const Input& list, const Sources& sources, std::size_t& cells) {
  std::vector<Entry> entries;
  std::size_t levels = 0;
  for (const Input& item : one_or_more(list, false)) {
    levels += entries.emplace_back(item, sources).size();
    check_cell_count(static_cast<double>(levels) * static_cast<double>(cells), item);
  }
  cells *= levels;
  return entries;
}

/// Returns the entries as the resolved study shows them.
template <class Entry, class Choice>
Value expand_entries(const std::vector<Entry>& entries, std::vector<Level>& levels,
                     std::vector<Choice>& choices) {
  Value resolved = Value::list();
  for (std::size_t e = 0; e < entries.size(); ++e) {
    resolved.items.push_back(entries[e].resolved());
    for (std::size_t point = 0; point < entries[e].size(); ++point) {
      auto [level, choice] = entries[e].at(point);
      level.entry = e;
      levels.push_back(std::move(level));
      choices.push_back(std::move(choice));
    }
  }
  return resolved;
}

/// A name that a game takes from its file or type gets a number if it is in use.
void tell_apart(std::vector<GameEntry>& games) {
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
}

Value add_games(const Input& input, const std::vector<Input>& games, const Sources& sources, Study& study) {
  std::vector<GameEntry> entries;
  entries.reserve(games.size());
  for (const Input& item : games) entries.emplace_back(item, sources);
  tell_apart(entries);
  Value resolved = Value::list();
  for (GameEntry& entry : entries) {
    study.plan.factors[kGame].push_back(
        {study.games.size(), entry.label, {{"game.type", entry.resolved.find("type")->text}}});
    study.games.push_back(entry.choice(input.has("start") ? std::optional(input["start"]) : std::nullopt));
    resolved.items.emplace_back(std::move(entry.resolved)).set("label", Value::of(entry.label));
  }
  return resolved;
}

void add_observations(const Grid& grid, Study& study) {
  for (std::size_t point = 0; point < grid.size(); ++point) {
    const std::vector<double> values = grid.point(point);
    study.observations.push_back({values[0], values[1]});
    study.plan.factors[kObservation].push_back(
        {0, "", {{"noise", fmt::to_string(values[0])}, {"cost_offset", fmt::to_string(values[1])}}});
  }
}

}  // namespace

std::optional<std::string> read_label(const Input& object, const char* key) {
  if (!object.has(key)) return std::nullopt;
  const std::string& text = object[key].text();
  if (text.empty() || text.size() > kMaxLabelBytes || text.find('\0') != std::string::npos) {
    object[key].reject(
        fmt::format("must have from 1 to {} bytes (the limit), none of them zero", kMaxLabelBytes));
  }
  return text;
}

Study read_study(const Value& root, const std::filesystem::path& path, const Catalog& catalog,
                 Listener& listener) {
  const Input input(root, path.string());
  if (input.has("type") && !input.has("game")) {
    throw InputError(path.string() +
                     ": is a game file, where a study file is wanted. Name it under \"game\" in one, "
                     "beside \"iterations\" and \"methods\"");
  }
  input.allow_only({"name", "game", "iterations", "seeds", "methods", "delays", "start", "noise", "cost_offset",
                    "targets", "points_per_decade"});
  const Sources sources{path.parent_path(), catalog, listener};
  Study study;
  study.file = path.string();
  Plan& plan = study.plan;
  plan.name = read_label(input, "name").value_or(as_utf8(path.stem().string()));
  plan.numerics_version = kNumericsVersion;
  const std::size_t per_decade =
      input.has("points_per_decade") ? input["points_per_decade"].whole(1, 1000) : 10;
  plan.recorded = log_spaced(input["iterations"].whole(1, kMaxIterations), per_decade);
  plan.targets = read_targets(input);

  // Everything is counted before anything is expanded, so that a study past a limit is refused at once.
  Grid observations;
  const Value noise = input.has("noise") ? observations.add(input["noise"], kNonNegative) : observations.add(0);
  const Value offset =
      input.has("cost_offset") ? observations.add(input["cost_offset"], kAnyNumber) : observations.add(0);
  const std::vector<Input> games = one_or_more(input["game"], true);
  std::size_t cells = games.size() * observations.size();
  const Value no_delay = parse_json(R"([{"type": "none"}])", "");
  const auto methods = read_entries<MethodEntry>(input["methods"], sources, cells);
  auto delays = read_entries<DelayEntry>(input.has("delays") ? input["delays"] : input.with_value(no_delay),
                                         sources, cells);
  DelayEntry::tell_apart(delays);
  plan.seeds = input.has("seeds") ? read_seeds(input["seeds"], cells) : std::vector<std::uint64_t>{0};

  Value& resolved = plan.study = Value::object();
  resolved.set("name", Value::of(plan.name));
  resolved.set("iterations", Value::of(plan.recorded.back()));
  resolved.set("seeds", input.has("seeds") ? input["seeds"].value() : Value::of(1));
  resolved.set("methods", expand_entries(methods, plan.factors[kMethod], study.methods));
  resolved.set("delays", expand_entries(delays, plan.factors[kDelay], study.delays));
  resolved.set("noise", noise);
  resolved.set("cost_offset", offset);
  resolved.set("targets", Value::of(plan.targets));
  resolved.set("points_per_decade", Value::of(static_cast<double>(per_decade)));
  if (input.has("start")) resolved.set("start", input["start"].value());
  resolved.set("game", add_games(input, games, sources, study));
  add_observations(observations, study);
  expand_cells(study);
  return study;
}

Study read_study(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const Catalog& catalog, Listener& listener) {
  Value root = parse_json(read_text_file(path, listener), path.string());
  for (const std::string& assignment : overrides) apply_override(assignment, root);
  return read_study(root, path, catalog, listener);
}

}  // namespace nashlag
