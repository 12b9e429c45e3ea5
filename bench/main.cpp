#include <fmt/format.h>

#include "bench/benchmarks.h"
#include "experiments/common/json.h"

namespace nashlag::bench {

void add(const std::string& name, const Body& body, SimdTarget target) {
  benchmark::RegisterBenchmark(
      fmt::format("{}/{}", name, name_of(target)).c_str(), [=](benchmark::State& state) {
        pin_simd_target(target);
        state.counters["per_item"] = {
            static_cast<double>(body(state)),
            benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
      });
}

void add_on_every_target(const std::string& name, const Body& body) {
  for (const SimdTarget target : supported_simd_targets()) add(name, body, target);
}

Study thermal_study(std::size_t buildings, std::size_t slots, const std::string& method,
                    const std::string& delay, std::size_t iterations) {
  static const Catalog catalog;
  const std::string text = fmt::format(
      R"({{"game": {{"type": "thermal-random", "buildings": {}, "slots": {}}}, "methods": [{}], "delays": [{}], "iterations": {}, "seeds": 8}})",
      buildings, slots, method, delay, iterations);
  return read_study(parse_json(text, "benchmark"), "benchmark", {}, catalog);
}

}  // namespace nashlag::bench

int main(int argc, char** argv) {
  nashlag::bench::add_peak();
  nashlag::bench::add_kernels();
  nashlag::bench::add_iterations();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
}
