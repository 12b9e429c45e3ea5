// Finished runs, appended to one file as they finish. Runs of earlier studies in the folder stay there.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "experiments/plan/results.h"
#include "experiments/store/folder.h"

namespace nashlag {

/// Fills in the runs of the plan that the folder's store holds, and names damaged records. Changes no file.
/// Returns the log without its damage, if it has any.
std::optional<std::string> load_runs(const std::filesystem::path& folder, const Plan& plan, RunResults& runs,
                                     Listener& listener);

class RunLog {
 public:
  /// Loads `runs` as above, and mends the log.
  RunLog(Folder& folder, const Plan& plan, RunResults& runs, Listener& listener);

  void append(std::span<const std::size_t> numbers, const RunResults& runs);
  void flush() { file_.flush(); }
  /// Only now is it sure that the records were written.
  void close() {
    file_.flush();
    file_.close();
  }

 private:
  const Plan& plan_;
  File file_;
};

}  // namespace nashlag
