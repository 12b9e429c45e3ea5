// Checked values of command-line options. Faults are `InputError`s.
#pragma once

#include <string>

#include "experiments/plan/plan.h"

namespace nashlag {

/// Empty text gives the default: the whole study, or 0 for "choose".
Shard read_shard(const std::string& text);
std::size_t read_threads(const std::string& text);
double read_memory(const std::string& text);
double read_checkpoint_every(const std::string& text);
/// Empty text gives 1.
std::uint32_t read_every(const std::string& text);

/// Empty text leaves the best target.
void pin_simd(const std::string& name);

}  // namespace nashlag
