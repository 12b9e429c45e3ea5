#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/common/listener.h"
#include "experiments/plan/study.h"
#include "nashlag/catalog.h"

namespace nashlag {

/// Reads, checks and expands a study, and solves its games. Throws `InputError`, also if reading would take
/// more than `memory`.
Study read_study(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const Catalog& catalog, Listener& listener = nobody(), double memory = HUGE_VAL);
/// The same for one already parsed. Relative paths count from the folder of `path`.
Study read_study(Value root, const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const Catalog& catalog, Listener& listener = nobody(), double memory = HUGE_VAL,
                 bool is_saved = false);

}  // namespace nashlag
