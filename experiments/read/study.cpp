#include "experiments/read/study.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "experiments/common/wording.h"
#include "experiments/plan/question.h"
#include "experiments/read/cells.h"
#include "experiments/read/extends.h"
#include "experiments/read/method_list.h"
#include "experiments/read/overrides.h"
#include "experiments/read/seeds.h"
#include "experiments/read/text_file.h"
#include "experiments/read/vary.h"

namespace nashlag {
namespace {

/// The resolved study has these as they were written.
const std::vector<std::string> kCopiedKeys = {"start", "by_game", "own_seeds"};

void check_study_keys(const Input& input) {
  if (input.has("type") && !input.has("game")) {
    throw InputError(input.file() +
                     ": is a game file, where a study file is wanted. Name it under \"game\" in one, "
                     "beside \"iterations\" and \"methods\"");
  }
  std::vector<std::string> keys = {
      "name",  "extends",     "game",    "iterations",        "seeds", "methods", "delays",
      "noise", "cost_offset", "targets", "points_per_decade", "vary"};
  keys.insert(keys.end(), kCopiedKeys.begin(), kCopiedKeys.end());
  keys.insert(keys.end(), kQuestionKeys.begin(), kQuestionKeys.end());
  input.allow_only(keys);
}

std::vector<double> read_targets(const Input& input) {
  if (!input.has("targets")) return {0.1, 0.01, 0.001};
  std::vector<double> targets = input["targets"].numbers(kPositive);
  if (targets.size() > 8 || std::set(targets.begin(), targets.end()).size() != targets.size()) {
    input["targets"].reject("must hold at most 8 distances, without repeats");
  }
  return targets;
}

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
                Study& study) {
  const std::optional<Input> start = input.has("start") ? std::optional(input["start"]) : std::nullopt;
  Value resolved = Value::list();
  for (std::size_t e = 0; e < games.size(); ++e) {
    Value& base = resolved.items.emplace_back(variation.base_of(games[e]));
    for (std::size_t point = 0; point < variation.size(); ++point) {
      auto [level, choice] = variation.at(point, games[e], base, start);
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

void add_observations(const Grid& grid, Study& study) {
  for (std::size_t point = 0; point < grid.size(); ++point) {
    const std::vector<double> values = grid.point(point);
    study.observations.push_back({values[0], values[1]});
    study.plan.factors[kObservation].push_back(
        {0, "", {{"noise", fmt::to_string(values[0])}, {"cost_offset", fmt::to_string(values[1])}}});
  }
}

void add_seeds(const Input& input, std::size_t cells, const Variation& variation, Plan& plan) {
  plan.seeds = input.has("seeds") ? read_seeds(input["seeds"], cells) : std::vector<std::uint64_t>{0};
  if (!input.has("own_seeds") || !input["own_seeds"].flag()) return;
  plan.seed_groups = variation.size();
  if (plan.seed_span() > (kMaxSeed + 1 - plan.seeds.front()) / plan.seed_groups)
    input["own_seeds"].reject(fmt::format("leads to seeds past the limit of {}", kMaxSeed));
}

/// Everything is counted before any game is made, so that a study past a limit is refused at once.
void add_factors(const Input& input, const Sources& sources, Study& study) {
  Grid observations;
  const Value noise = input.has("noise") ? observations.add(input["noise"], kNonNegative) : observations.add(0);
  const Value offset =
      input.has("cost_offset") ? observations.add(input["cost_offset"], kAnyNumber) : observations.add(0);
  const Variation variation(input);
  const std::vector<GameEntry> games = read_games(input["game"], sources);
  std::vector<std::string> labels(games.size());
  std::transform(games.begin(), games.end(), labels.begin(), [](const GameEntry& game) { return game.label; });
  const MethodList methods(input, labels, sources);
  std::size_t cells = methods.pairs() * observations.size() * variation.size();
  check_cell_count(static_cast<double>(cells), input[variation.size() > 1 ? "vary" : "methods"]);
  Value& resolved = study.plan.study;
  resolved.set("methods", methods.resolved());
  resolved.set("delays", add_delays(input, sources, cells, study));
  add_seeds(input, cells, variation, study.plan);
  resolved.set("noise", noise);
  resolved.set("cost_offset", offset);
  if (input.has("vary")) resolved.set("vary", variation.resolved());
  resolved.set("game", add_games(input, games, variation, study));
  add_observations(observations, study);
  expand_cells(study, methods.expand(study));
}

/// `file` is how errors name it.
Study read_whole(Value root, const std::filesystem::path& path, const std::string& file,
                 const Sources& sources) {
  const Input input(root, file);
  check_study_keys(input);
  // So that --set can take one of these away.
  for (const char* key : {"vary", "tune", "rank_by", "claims", "figures", "tables"}) {
    if (input.has(key) && input[key].value().is(Value::Kind::kNull)) root.erase(key);
  }
  Study study;
  study.file = path.string();
  Plan& plan = study.plan;
  plan.name = read_label(input, "name").value_or(as_utf8(path.stem().string()));
  plan.numerics_version = kNumericsVersion;
  const std::size_t per_decade =
      input.has("points_per_decade") ? input["points_per_decade"].whole(1, 1000) : 10;
  plan.recorded = log_spaced(input["iterations"].whole(1, kMaxIterations), per_decade);
  plan.targets = read_targets(input);

  Value& resolved = plan.study = Value::object();
  resolved.set("name", Value::of(plan.name));
  resolved.set("iterations", Value::of(plan.recorded.back()));
  resolved.set("seeds", input.has("seeds") ? input["seeds"].value() : Value::of(1));
  resolved.set("targets", Value::of(plan.targets));
  resolved.set("points_per_decade", Value::of(static_cast<double>(per_decade)));
  for (const std::vector<std::string>& keys : {kCopiedKeys, kQuestionKeys}) {
    for (const std::string& key : keys) {
      if (input.has(key)) resolved.set(key, input[key].value());
    }
  }
  add_factors(input, sources, study);
  return study;
}

/// --set may narrow a study past the cells that a sound claim, figure or table speaks of. Those are left out.
void drop_stranded(const Value& written, const std::filesystem::path& path, const std::string& file,
                   const std::vector<std::string>& overrides, const Sources& sources, Plan& plan) {
  try {
    read_question(read_whole(written, path, file, {sources.folder, sources.catalog}).plan, file);
  } catch (const InputError&) {
    return;
  }
  std::vector<std::string> dropped;
  for (const std::string noun : {"claim", "figure", "table"}) {
    const auto sets_it = [&](const std::string& assignment) { return assignment.starts_with(noun); };
    if (std::any_of(overrides.begin(), overrides.end(), sets_it)) continue;
    if (const std::size_t count = drop_unreadable(noun + "s", plan, file); count > 0)
      dropped.push_back(counted(count, noun));
  }
  if (dropped.empty()) return;
  sources.listener.warn(fmt::format("{}: left out, since --set changes the cells that they speak of: {}", file,
                                    fmt::join(dropped, ", ")));
}

}  // namespace

Study read_study(Value root, const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const Catalog& catalog, Listener& listener) {
  const std::string file = path.string() + apply_extends(root, path, listener);
  const Sources sources{path.parent_path(), catalog, listener};
  Value changed = root;
  for (const std::string& assignment : overrides) apply_override(assignment, changed);
  Study study = read_whole(std::move(changed), path, file, sources);
  try {
    study.question = read_question(study.plan, file);
  } catch (const InputError&) {
    if (overrides.empty()) throw;
    drop_stranded(root, path, file, overrides, sources, study.plan);
    study.question = read_question(study.plan, file);
  }
  return study;
}

Study read_study(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const Catalog& catalog, Listener& listener) {
  return read_study(parse_json(read_text_file(path, listener), path.string()), path, overrides, catalog,
                    listener);
}

}  // namespace nashlag
