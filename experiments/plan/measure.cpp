#include "experiments/plan/measure.h"

#include <fmt/format.h>

#include "core/input/named.h"

namespace nashlag {

std::vector<Measure> all_measures(const Plan& plan) {
  std::vector<Measure> all;
  const auto add_for_each_curve = [&](const char* suffix, Measure::Kind kind) {
    for (const MeasureType& type : plan.measures) {
      if (type.extent != MeasureType::kLast) all.push_back({type.name + suffix, kind, type.name});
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
    if (type.extent == MeasureType::kLast) all.push_back({type.name, Measure::kOfRun, type.name});
  }
  add_for_each_curve("_exponent", Measure::kExponent);
  add_for_each_curve("_over_first", Measure::kOverFirst);
  add_for_each_curve("_at_equal_queries", Measure::kAtEqualQueries);
  all.push_back({"soft_distance", Measure::kSoftDistance});
  return all;
}

Measure read_measure(const Input& name, const Plan& plan) {
  const std::vector<Measure> all = all_measures(plan);
  const bool has_target = name.text().starts_with("iterations_to_") || name.text().starts_with("queries_to_");
  if (has_target && !has_name(all, name.text()))
    name.reject("must end in one of the study's \"targets\", " + preview(Value::of(plan.targets)));
  return all[name.choice(names_of(all))];
}

}  // namespace nashlag
