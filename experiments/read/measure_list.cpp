#include "experiments/read/measure_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/input/named.h"
#include "experiments/common/limits.h"
#include "experiments/plan/keys.h"
#include "experiments/plan/names.h"

namespace nashlag {
namespace {

/// Columns of runs.csv that are no measures, and those that would make a column of cells.csv twice.
const std::set<std::string> kOtherColumns = {"cell", "game",   "method",    "delay",
                                             "seed", "status", "failed_at", "score"};

/// It becomes a column, and part of a file's name.
void check_measure_name(const Input& input, const Plan& plan) {
  const std::string& name = input.text();
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto is_plain = [&](char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; };
  if (name.empty() || name.size() > 60 || !is_letter(name[0]) || !std::ranges::all_of(name, is_plain))
    input.reject("names columns and files, so it must be a letter and up to 59 of a-z, A-Z, 0-9 and _");
  if (kOtherColumns.contains(name) || name.starts_with("iterations_to_") || name.starts_with("queries_to_"))
    input.reject("is the name of another column; choose another");
  std::set<std::string> seen;
  for (const Measure& measure : all_measures(plan)) {
    if (!seen.insert(measure.name).second)
      input.reject(fmt::format(R"(would make a second measure "{}"; choose another name)", measure.name));
  }
}

MeasureType compiled(const MeasureType& measure, const Input& formula, const Study& study, std::size_t game) {
  const GameChoice& choice = study.games[game];
  try {
    const auto [names, drifting] = choice.formula_names();
    return formula_measure(measure, formula, Input(names, formula.file(), "game"), choice.game->space(),
                           drifting);
  } catch (const InputError& fault) {
    if (study.games.size() == 1) throw;
    throw InputError(fmt::format("{}\nThis is on the game {}.", fault.what(),
                                 VaryingFields(study.plan).title(kGame, study.plan.factors[kGame][game])));
  }
}

std::vector<MeasureType>& measures_of(GameChoice& game) {
  if (game.measures.empty()) game.measures = builtin_measures();
  return game.measures;
}

void add_own_measure(const Input& entry, const Catalog& catalog, Study& study) {
  entry.allow_only(entry.has("function") ? std::vector<std::string>{"name", "function", "version"}
                                         : std::vector<std::string>{"name", "formula"});
  MeasureType& measure =
      study.plan.measures.emplace_back(MeasureType{entry["name"].text(), entry["name"].text(), {}});
  check_measure_name(entry["name"], study.plan);
  const MeasureType* code = nullptr;
  if (entry.has("function")) {
    const auto at = catalog.measure_functions.find(entry["function"].value().text);
    if (at == catalog.measure_functions.end())
      entry["function"].reject(
          R"(must be a Python function, in a dict for nashlag.run; a file gives a "formula")");
    code = at->second.get();
  }
  measure.definition =
      (code != nullptr ? digest_of(code->definition) : digest_of(entry["formula"].value())).hex();
  if (code != nullptr) measure.value = code->value;
  for (std::size_t g = 0; g < study.games.size(); ++g) {
    const MeasureType& on_game =
        measures_of(study.games[g])
            .emplace_back(code != nullptr ? measure : compiled(measure, entry["formula"], study, g));
    if (g + 1 == study.games.size()) measure.basis = on_game.basis;
  }
}

void add_to_all(const MeasureType& measure, Study& study) {
  study.plan.measures.push_back(measure);
  for (GameChoice& game : study.games) measures_of(game).push_back(measure);
}

/// Adds the optional measure or the mean of that name. A measure that the study has already keeps the name.
/// False if there is none.
bool add_named(std::string_view name, Study& study) {
  std::vector<MeasureType>& measures = study.plan.measures;
  if (has_name(measures, name)) return true;
  if (const MeasureType* optional = find_named(optional_measures(), name)) {
    add_to_all(*optional, study);
    return name != "regret" || add_named("regret_error", study);
  }
  for (const auto& [suffix, extent] : kMeanSuffixes) {
    if (!name.ends_with(suffix)) continue;
    const std::string_view stem = name.substr(0, name.size() - suffix.size());
    const MeasureType* present = find_named(measures, stem);
    const MeasureType* source = present != nullptr ? present : find_named(optional_measures(), stem);
    if (source == nullptr || source->is_mean()) return false;
    for (GameChoice& game : study.games)
      measures_of(game).push_back(
          mean_of(present != nullptr ? *find_named(measures_of(game), stem) : *source, extent));
    measures.push_back(mean_of(*source, extent));
    return true;
  }
  return false;
}

void add_listed(const Input& list, const Catalog& catalog, Study& study) {
  const std::vector<Input> entries = list.items();
  if (entries.size() > kMaxMeasures)
    list.reject(fmt::format("must hold at most {} measures (the limit)", kMaxMeasures));
  // The user's own come first, so that their names win.
  for (const Input& entry : entries) {
    if (entry.value().is(Value::Kind::kObject)) add_own_measure(entry, catalog, study);
  }
  for (const Input& entry : entries) {
    if (entry.value().is(Value::Kind::kObject)) continue;
    if (!entry.value().is(Value::Kind::kText))
      entry.reject(R"(must be the name of a built-in measure, or {"name": ..., "formula": ...})");
    if (add_named(entry.text(), study) || entry.text() == "exponent") continue;
    const std::vector<std::string> names = names_of(builtin_measures(), names_of(optional_measures()));
    entry.reject(fmt::format(
        R"(is no built-in measure; {}. Each may end in _tail or _overall. One of your own is {{"name": ..., "formula": ...}})",
        suggest(entry.text(), names)));
  }
}

/// A name that is no measure's is refused later, where its key is read.
void add_mentioned(const Value& value, bool names_measure, Study& study) {
  if (names_measure && value.is(Value::Kind::kText) && !has_name(all_measures(study.plan), value.text))
    add_named(series_named(value.text), study);
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    const bool is_list = value.is(Value::Kind::kList);
    add_mentioned(value.items[i], is_list ? names_measure : value.keys[i] == "measure" || value.keys[i] == "by",
                  study);
  }
}

/// Nobody has asked for it, so a large sweep is spared most of its curves.
void add_gap_for_ranking(Study& study) {
  MeasureType gap = nash_gap_measure();
  gap.extent = MeasureType::kCurveWithActions;
  add_to_all(gap, study);
}

/// They come last, and yield their names to the study's own measures.
void add_errors_of_means(Study& study) {
  for (const MeasureType& mean : std::vector(study.plan.measures)) {
    if (!mean.is_mean()) continue;
    MeasureType error = error_of_mean(mean);
    while (has_name(study.plan.measures, error.name)) error.name += '_';
    add_to_all(error, study);
  }
}

void skip_in_first_stage(const Input& input, Study& study) {
  Plan& plan = study.plan;
  std::set<std::string> skipped;
  for (const Input& entry : one_or_more(input["tune"]["skip"])) {
    const std::string& name = entry.text();
    if (has_name(builtin_measures(), name))
      entry.reject("is a measure that every run has, so it cannot be skipped");
    if (!add_named(name, study))
      entry.reject("is no measure; " + suggest(name, names_of(optional_measures(), names_of(plan.measures))));
    for (const Value* chooses : {input["tune"].value().find("by"), input.value().find("rank_by")}) {
      if (chooses != nullptr && series_named(chooses->text) == name)
        entry.reject(R"(is needed in the first stage, since "by" or "rank_by" names it)");
    }
    skipped.insert(name);
  }
  add_errors_of_means(study);
  const auto is_kept = [&](const MeasureType& measure) {
    return !skipped.contains(measure.name) && !skipped.contains(measure.error_of);
  };
  for (GameChoice& game : study.games)
    std::stable_partition(game.measures.begin(), game.measures.end(), is_kept);
  const auto first_skipped = std::stable_partition(plan.measures.begin(), plan.measures.end(), is_kept);
  plan.skipped_measures.assign(first_skipped, plan.measures.end());
  plan.measures.erase(first_skipped, plan.measures.end());
}

}  // namespace

void add_measures(const Input& input, const Catalog& catalog, Study& study) {
  if (input.has("measures")) add_listed(input["measures"], catalog, study);
  for (const std::string& key : kQuestionKeys) {
    if (input.has(key)) add_mentioned(input[key].value(), key == "rank_by", study);
  }
  if (std::ranges::any_of(study.games, [](const GameChoice& game) { return game.coupling != nullptr; }))
    add_named(kViolationMeasure, study);
  if (wants_gap_ranking(study.plan) && !has_name(study.plan.measures, kNashGap)) add_gap_for_ranking(study);
  const bool skips = input.has("tune") && input["tune"].value().find("skip") != nullptr;
  skips ? skip_in_first_stage(input, study) : add_errors_of_means(study);
}

}  // namespace nashlag
