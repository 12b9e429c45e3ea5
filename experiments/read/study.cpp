#include "experiments/read/study.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "experiments/plan/question.h"
#include "experiments/read/extends.h"
#include "experiments/read/factors.h"
#include "experiments/read/input_size.h"
#include "experiments/read/measure_list.h"
#include "experiments/read/overrides.h"
#include "experiments/read/text_file.h"

namespace nashlag {
namespace {

/// The resolved study has these as they were written.
const std::vector<std::string> kCopiedKeys = {"start", "by_game", "own_seeds", "actions", "measures"};

void check_study_keys(const Input& input) {
  if (input.has("type") && !input.has("game")) {
    throw InputError(input.file() +
                     ": is a game file, where a study file is wanted. Name it under \"game\" in one, "
                     "beside \"iterations\" and \"methods\"");
  }
  std::vector<std::string> keys = {
      "name",    "extends",     "game",    "iterations",        "seeds", "methods",   "delays",
      "noise",   "cost_offset", "targets", "points_per_decade", "vary",  "noise_law", "noise_unit",
      "operator"};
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

/// By default a large study keeps so few actions that they cost it little time or memory.
ActionQuota read_action_quota(const Input& input) {
  if (!input.has("actions")) return {kMaxRuns, 5000, 500'000};
  const Input actions = input["actions"];
  const Value& value = actions.value();
  if (!value.is(Value::Kind::kFlag) && !value.is(Value::Kind::kNumber))
    actions.reject("must be true, false, or the number of seeds in each cell that keep their actions");
  return {value.is(Value::Kind::kNumber) ? actions.whole(0, kMaxRuns)
          : actions.flag()               ? kMaxRuns
                                         : 0,
          kMaxRuns, kMaxSeed};
}

/// `file` is how errors name it.
Study read_whole(Value root, const std::filesystem::path& path, const std::string& file,
                 const Sources& sources) {
  const Input input(root, file);
  check_study_keys(input);
  // So that --set can take one of these away.
  for (const char* key : {"vary", "measures", "tune", "rank_by", "claims", "figures", "tables"}) {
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
  plan.action_quota = read_action_quota(input);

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
  add_measures(input, sources.catalog, study);
  plan.apply_action_quota();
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
  const std::vector<std::string> dropped = drop_unreadable(plan, file, [&](const std::string& list) {
    return std::any_of(overrides.begin(), overrides.end(),
                       [&](const std::string& set) { return set.starts_with(list); });
  });
  if (dropped.empty()) return;
  sources.listener.warn(fmt::format("{}: left out, since --set changes the cells that they speak of: {}", file,
                                    fmt::join(dropped, ", ")));
}

}  // namespace

Study read_study(Value root, const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const Catalog& catalog, Listener& listener, double memory, bool is_saved) {
  const std::string file = path.string() + apply_extends(root, path, catalog, listener);
  const Sources sources{path.parent_path(), catalog, listener, memory, is_saved};
  const Value written = overrides.empty() ? Value() : root;
  for (const std::string& assignment : overrides) apply_override(assignment, root);
  Study study = read_whole(std::move(root), path, file, sources);
  try {
    study.question = read_question(study.plan, file);
  } catch (const InputError&) {
    if (overrides.empty()) throw;
    drop_stranded(written, path, file, overrides, sources, study.plan);
    study.question = read_question(study.plan, file);
  }
  return study;
}

Study read_study(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const Catalog& catalog, Listener& listener, double memory) {
  const std::string text = read_text_file(path, listener);
  require_room_to_parse(text, path.string(), memory);
  return read_study(parse_json(text, path.string()), path, overrides, catalog, listener, memory);
}

}  // namespace nashlag
