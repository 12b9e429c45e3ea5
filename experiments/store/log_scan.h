// Reads a log of runs from its start to its end, a piece at a time.
#pragma once

#include <filesystem>
#include <functional>

#include "experiments/common/listener.h"
#include "experiments/plan/plan.h"
#include "experiments/store/record.h"

namespace nashlag {

/// Gives a stored run exactly the series that computing it for a plan would.
class Fitting {
 public:
  explicit Fitting(const Plan& plan);

  /// None if it lacks one.
  std::optional<RunResult> fitted(RunResult stored, std::size_t run) const;

 private:
  std::size_t seeds_, action_seeds_;
  bool is_format_1_;
  std::array<SeriesList, 2> wanted_;  ///< Without and with actions.
};

struct ByteRange {
  std::uint64_t offset;
  std::size_t size;
};

using RunVisitor = std::function<void(std::size_t run, const RunResult& result, const ByteRange& record)>;

/// Visits the runs of the plan that the log holds. Warns of its damaged parts, and returns them.
std::vector<ByteRange> scan_log(const std::filesystem::path& path, const Plan& plan, const RunVisitor& visit,
                                Listener& listener);

}  // namespace nashlag
