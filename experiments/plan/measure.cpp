#include "experiments/plan/measure.h"

#include <fmt/format.h>

#include "core/input/named.h"

namespace nashlag {
namespace {

std::vector<Measure> all_measures(const Plan& plan) {
  std::vector<Measure> all;
  const auto add_for_each_metric = [&](const char* suffix, Measure::Kind kind) {
    for (std::size_t m = 0; m < kMetricCount; ++m)
      all.push_back({fmt::format("{}{}", kMetricNames[m], suffix), kind, static_cast<Metric>(m)});
  };
  add_for_each_metric("", Measure::kFinal);
  all.push_back({"exponent", Measure::kExponent});
  for (const double target : plan.targets) {
    all.push_back(
        {.name = fmt::format("iterations_to_{}", target), .kind = Measure::kIterationsTo, .target = target});
    all.push_back(
        {.name = fmt::format("queries_to_{}", target), .kind = Measure::kQueriesTo, .target = target});
  }
  for (std::size_t s = 0; s < kStatisticCount; ++s)
    all.push_back({std::string(kStatisticNames[s]), Measure::kOfRun, kDistance, static_cast<Statistic>(s)});
  add_for_each_metric("_exponent", Measure::kExponent);
  add_for_each_metric("_over_first", Measure::kOverFirst);
  add_for_each_metric("_at_equal_queries", Measure::kAtEqualQueries);
  all.push_back({"soft_distance", Measure::kSoftDistance});
  return all;
}

}  // namespace

Measure read_measure(const Input& name, const Plan& plan) {
  const std::vector<Measure> all = all_measures(plan);
  const bool has_target = name.text().starts_with("iterations_to_") || name.text().starts_with("queries_to_");
  if (has_target && !has_name(all, name.text()))
    name.reject("must end in one of the study's \"targets\", " + preview(Value::of(plan.targets)));
  return all[name.choice(names_of(all))];
}

}  // namespace nashlag
