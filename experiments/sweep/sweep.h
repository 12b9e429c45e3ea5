// Running a study as one call, on which every front sits.
#pragma once

#include <filesystem>

#include "experiments/run/stage.h"
#include "experiments/summary/answer.h"

namespace nashlag {

struct SweepOptions {
  std::filesystem::path out;
  Resources resources = {};
  bool report = true;
  /// A shipped study maps where methods break down, so its warnings would be noise.
  bool advice = true;
  /// Whether the front removes the folder afterwards, so that no message should name it.
  bool temporary = false;
};

/// Computes what the folder lacks, in both stages if the study is tuned, and writes its tables and report.
/// Throws `Stopped` if the listener wants it.
Answer run_sweep(Study study, const SweepOptions& options, Listener& listener = nobody());
/// The same on the head of a cluster.
Answer run_sweep(Study study, const SweepOptions& options, Cluster& cluster, Listener& listener);

}  // namespace nashlag
