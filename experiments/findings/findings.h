// The shipped studies, judged: pages of claims with computed verdicts, and their figures.
#pragma once

#include <filesystem>

#include "experiments/read/study.h"
#include "experiments/sweep/sweep.h"

namespace nashlag {

enum class Findings { kReproduction, kStudies };

struct FindingsOptions {
  std::filesystem::path studies;  ///< Empty for studies/ if it is there, and otherwise the shipped files.
  std::filesystem::path runs;
  std::filesystem::path pages;
  bool quick;
  Means means;
};

void write_findings(Findings which, const FindingsOptions& options, const Catalog& catalog, Listener& listener);

}  // namespace nashlag
