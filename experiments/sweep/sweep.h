#pragma once

#include <filesystem>

#include "experiments/run/cluster.h"
#include "experiments/summary/cell_summary.h"

namespace nashlag {

struct SweepOptions {
  std::filesystem::path out;
  std::size_t threads = 0;  ///< 0 for this process's share of the cores.
  double memory = 0;        ///< In bytes; 0 for its share of what is free.
  bool report = true;
  /// A shipped study maps where methods break down, so its warnings would be noise.
  bool advice = true;
};

/// Fills in `threads` and `memory`, and warns of more threads than cores.
SweepOptions fitted_to_machine(SweepOptions options, const Cluster& cluster);

struct Sweep {
  Results results;
  Summary summary;
};

/// Computes what the folder lacks, and writes its tables and report. On the head of the cluster only.
Sweep run_sweep(const Study& study, const SweepOptions& options, Cluster& cluster);

/// The part of the other ranks. `read` gives them the study.
void assist_sweep(const std::function<Study()>& read, const SweepOptions& options, Cluster& cluster);

/// Prints the cells and what a run would cost, and changes nothing.
void dry_run(const Study& study, const SweepOptions& options);

}  // namespace nashlag
