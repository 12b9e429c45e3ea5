#include "experiments/read/own_measures.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/input/named.h"
#include "experiments/common/limits.h"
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

MeasureFunction compiled(const Input& formula, const Study& study, std::size_t game) {
  const GameChoice& choice = study.games[game];
  try {
    return formula_measure(formula, Input(choice.names, formula.file(), "game"), choice.game->space());
  } catch (const InputError& fault) {
    if (study.games.size() == 1) throw;
    throw InputError(fmt::format("{}\nThis is on the game {}.", fault.what(),
                                 VaryingFields(study.plan).title(kGame, study.plan.factors[kGame][game])));
  }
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
  for (std::size_t g = 0; g < study.games.size(); ++g) {
    std::vector<MeasureType>& measures = study.games[g].measures;
    if (measures.empty()) measures = builtin_measures();
    measures.emplace_back(measure).value = code != nullptr ? code->value : compiled(entry["formula"], study, g);
  }
}

}  // namespace

void add_measures(const Input& list, const Catalog& catalog, Study& study) {
  const std::vector<Input> entries = list.items();
  if (entries.size() > kMaxMeasures)
    list.reject(fmt::format("must hold at most {} measures (the limit)", kMaxMeasures));
  for (const Input& entry : entries) {
    if (entry.value().is(Value::Kind::kObject)) {
      add_own_measure(entry, catalog, study);
    } else if (!entry.value().is(Value::Kind::kText)) {
      entry.reject(R"(must be the name of a built-in measure, or {"name": ..., "formula": ...})");
    } else if (!has_name(study.plan.measures, entry.text()) && entry.text() != "exponent") {
      // Those that are built in are always measured, so naming one adds nothing.
      entry.reject(
          fmt::format(R"(is no built-in measure; {}. One of your own is {{"name": ..., "formula": ...}})",
                      suggest(entry.text(), names_of(builtin_measures()))));
    }
  }
}

}  // namespace nashlag
