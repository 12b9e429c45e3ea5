// Finished runs, appended to one file as they finish. Runs of earlier studies in the folder stay there.
#pragma once

#include <filesystem>

#include "experiments/plan/results.h"
#include "experiments/store/folder.h"

namespace nashlag {

std::filesystem::path log_of(const std::filesystem::path& folder);

/// The runs of the plan that the folder's store holds. Names damaged records, and changes no file.
RunResults load_runs(const std::filesystem::path& folder, const Plan& plan, Listener& listener);

class RunLog {
 public:
  /// Loads the runs as above, and mends the log. Its first `earlier_bytes` are from earlier commands. A run
  /// that threw there counts as missing, since the cause may have passed, as when a simulator was down.
  RunLog(Folder& folder, const Plan& plan, Listener& listener, std::uint64_t earlier_bytes = 0);

  const RunResults& runs() const { return runs_; }
  /// Its record may wait in memory until `write`.
  void append(std::size_t run, const RunResult& result);
  void write();
  /// Waits until what was written is on the disk.
  void flush() { file_.flush(); }
  /// Only now is it sure that the records were written, and can the runs be read.
  RunResults close();

 private:
  const Plan& plan_;
  RunResults runs_;
  File file_;
  std::uint64_t written_;
  std::string waiting_;
};

}  // namespace nashlag
