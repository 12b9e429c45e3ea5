#pragma once

#include <vector>

#include "experiments/run/jobs.h"
#include "experiments/store/checkpoints.h"

namespace nashlag {

struct Assignment {
  Job job = {};             ///< Empty when none is left.
  std::uint32_t saved = 0;  ///< The iterations that its checkpoint has behind it, if it has one.
};

/// Where workers get jobs, keep their checkpoints and hand in results. Several threads call it at once.
class JobQueue {
 public:
  virtual ~JobQueue() = default;

  virtual Assignment next() = 0;
  virtual void advanced(const Job& job, std::uint32_t iterations) = 0;
  virtual void hand_in(const Job& job, std::vector<RunResult> results) = 0;

  // As in `Checkpoints`.
  virtual std::string read_checkpoint(const Job& job, std::size_t offset) = 0;
  virtual void write_checkpoint(const Job& job, const Piece& piece) = 0;

  /// Whether some rank has been told to stop, so that all should.
  virtual bool stopping() = 0;
};

}  // namespace nashlag
