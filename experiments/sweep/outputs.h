// What an output folder holds beside its stored runs.
#pragma once

#include <filesystem>

#include "experiments/store/folder.h"
#include "experiments/summary/answer.h"

namespace nashlag {

struct Provenance {
  std::size_t computed = 0;
  std::size_t reused = 0;
  std::size_t threads = 1;
  std::size_t ranks = 1;
  double seconds = 0;
  std::size_t resumed = 0;
};

/// A folder that has a plan keeps it until `write_outputs`, so that it still fits the tables after a kill.
void store_first_plan(Folder& folder, const Plan& plan);

/// Writes the plan, the tables, the manifest and, unless the plan is a shard, the report.
void write_outputs(Folder& folder, const Answer& answer, const Provenance& provenance, bool report,
                   Listener& listener);

/// Throws `InputError` if the folder holds none.
Plan load_plan(const std::filesystem::path& folder);

/// The question of a plan that is stored in that folder.
Question stored_question(const Plan& plan, const std::filesystem::path& folder);

/// From the runs that a folder has stored, with a warning if some are missing. It changes nothing.
Answer load_answer(const std::filesystem::path& path, std::size_t threads, Listener& listener);

/// `nashlag report`.
void redraw_report(const std::filesystem::path& path, std::size_t threads, Listener& listener);

/// `nashlag merge`. Throws `InputError`, with nothing written, unless the folders hold one whole study.
Answer merge_shards(const std::vector<std::filesystem::path>& folders, const std::filesystem::path& out,
                    std::size_t threads, bool report, Listener& listener);

}  // namespace nashlag
