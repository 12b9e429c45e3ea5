#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "core/math/target.h"
#include "experiments/read/study.h"

namespace nashlag::bench {

/// Does its set-up, loops over the state, and returns how many items one pass handles.
using Body = std::function<std::size_t(benchmark::State&)>;

/// Registers NAME/TARGET, which reports the time per item.
void add(const std::string& name, const Body& body, SimdTarget target = supported_simd_targets().front());
void add_on_every_target(const std::string& name, const Body& body);

/// A seeded thermal game of that size, with 8 seeds. `method` and `delay` are JSON.
Study thermal_study(std::size_t buildings, std::size_t slots, const std::string& method = R"({"type": "rpg"})",
                    const std::string& delay = R"({"type": "none"})", std::size_t iterations = 1);

void add_kernels();
void add_iterations();
void add_peak();

}  // namespace nashlag::bench
