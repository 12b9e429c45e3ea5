// Running a study as one call, on which every front sits.
#pragma once

#include <filesystem>

#include "experiments/run/stage.h"
#include "experiments/summary/cell_summary.h"

namespace nashlag {

struct SweepOptions {
  std::filesystem::path out;
  Means means = {};
  bool report = true;
  /// A shipped study maps where methods break down, so its warnings would be noise.
  bool advice = true;
};

struct Sweep {
  Results results;
  Summary summary;
};

/// Computes what the folder lacks, and writes its tables and report. Throws `Stopped` if the listener wants it.
Sweep run_sweep(const Study& study, const SweepOptions& options, Listener& listener = nobody());
/// The same on the head of a cluster.
Sweep run_sweep(const Study& study, const SweepOptions& options, Cluster& cluster, Listener& listener);

}  // namespace nashlag
