// Whole iterations. An item is one iteration of one run.
#include <fmt/format.h>

#include "bench/benchmarks.h"
#include "core/simulation/simulation.h"

namespace nashlag::bench {
namespace {

constexpr const char* kSquareRoot = R"({"type": "power", "scale": 5, "exponent": 0.5})";

/// The step is small enough for calm play at every size.
Body whole_runs(const std::string& method, const std::string& delay, std::size_t buildings = 20,
                std::size_t slots = 4) {
  return [=](benchmark::State& state) {
    const std::size_t iterations = 2000 + 4'000'000 / (buildings * slots);
    const Study study = thermal_study(
        buildings, slots,
        fmt::format(R"({{"type": "{}"{}}})", method, slots > 4 ? R"(, "step": {"scale": 0.1})" : ""), delay,
        iterations);
    const Batch batch = study.batch_of(std::vector<std::size_t>{0, 1, 2, 3, 4, 5, 6, 7});
    while (state.KeepRunning()) benchmark::DoNotOptimize(run_batch(batch));
    return kLanes * iterations;
  };
}

}  // namespace

void add_iterations() {
  add_on_every_target("iteration/rpg", whole_runs("rpg", kSquareRoot));
  for (const std::string method : {"gold", "rpg-tracking", "rpg-anchored", "orthogonal", "robust", "omd", "rmd",
                                   "two-point", "first-order"})
    add("iteration/" + method, whole_runs(method, kSquareRoot));
  for (const auto& [name, delay] :
       {std::pair("none", R"({"type": "none"})"),
        {"uniform", R"({"type": "uniform", "max": 1000})"},
        {"heterogeneous", R"({"type": "power", "scale": 5, "exponent": 0.5, "heterogeneous": true})"},
        {"geometric", R"({"type": "geometric", "mean": 100})"},
        {"pareto", R"({"type": "pareto", "scale": 100, "shape": 1.5})"}}) {
    add(fmt::format("iteration/rpg/{}", name), whole_runs("rpg", delay));
  }
  for (const auto& [buildings, slots] :
       {std::pair(20, 3), {20, 5}, {20, 8}, {20, 9}, {20, 24}, {20, 48}, {200, 4}, {2000, 4}}) {
    add(fmt::format("iteration/rpg/{}x{}", buildings, slots), whole_runs("rpg", kSquareRoot, buildings, slots));
  }
}

}  // namespace nashlag::bench
