#include "experiments/plan/measure.h"

#include <fmt/format.h>

#include "core/input/named.h"

namespace nashlag {
namespace {

constexpr std::array<std::pair<std::string_view, Measure::Kind>, 3> kCurveSuffixes = {
    {{"_exponent", Measure::kExponent},
     {"_over_first", Measure::kOverFirst},
     {"_at_equal_queries", Measure::kAtEqualQueries}}};

}  // namespace

std::string_view series_named(std::string_view measure) {
  for (const auto& [suffix, kind] : kCurveSuffixes) {
    if (measure.ends_with(suffix)) return measure.substr(0, measure.size() - suffix.size());
  }
  return measure;
}

std::vector<Measure> all_measures(const Plan& plan) {
  std::vector<Measure> all;
  const auto add_for_each_curve = [&](std::string_view suffix, Measure::Kind kind) {
    for (const MeasureType& type : plan.measures) {
      if (type.has_curve())
        all.push_back({type.name + std::string(suffix), kind, type.name, 0, type.is_signed});
    }
  };
  add_for_each_curve("", Measure::kFinal);
  all.push_back({"exponent", Measure::kExponent});
  for (const double target : plan.targets) {
    all.push_back(
        {.name = fmt::format("iterations_to_{}", target), .kind = Measure::kIterationsTo, .target = target});
    all.push_back(
        {.name = fmt::format("queries_to_{}", target), .kind = Measure::kQueriesTo, .target = target});
  }
  for (const MeasureType& type : plan.measures) {
    if (!type.has_curve()) all.push_back({type.name, Measure::kOfRun, type.name, 0, type.is_signed});
  }
  for (const auto& [suffix, kind] : kCurveSuffixes) add_for_each_curve(suffix, kind);
  all.push_back({"soft_distance", Measure::kSoftDistance});
  return all;
}

Measure read_measure(const Input& name, const Plan& plan) {
  const std::vector<Measure> all = all_measures(plan);
  const bool has_target = name.text().starts_with("iterations_to_") || name.text().starts_with("queries_to_");
  if (has_target && !has_name(all, name.text()))
    name.reject("must end in one of the study's \"targets\", " + preview(Value::of(plan.targets)));
  // A study has these as soon as it names them, so they are choices too.
  std::vector<std::string> names = names_of(all);
  for (const MeasureType& optional : optional_measures()) {
    if (!has_name(all, optional.name) && optional.name != name.text()) names.push_back(optional.name);
  }
  const Measure& measure = all[name.choice(names)];
  if (measure.is_signed && measure.kind == Measure::kOverFirst)
    name.reject(fmt::format("is a ratio, which means nothing since {} can be negative", measure.series));
  return measure;
}

}  // namespace nashlag
