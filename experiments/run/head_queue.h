#pragma once

#include <atomic>
#include <mutex>

#include "experiments/common/stopwatch.h"
#include "experiments/plan/names.h"
#include "experiments/run/job_queue.h"
#include "experiments/store/run_log.h"

namespace nashlag {

/// The queue of the process that owns the output folder: deals out the jobs, and stores each result as it
/// comes.
class HeadQueue final : public JobQueue {
 public:
  HeadQueue(const Study& study, std::vector<Assignment> jobs, RunLog& log, Checkpoints& checkpoints,
            Listener& listener);

  Assignment next() override;
  void advanced(const Job& job, std::uint32_t iterations) override;
  void hand_in(const Job& job, std::vector<RunResult> results) override;
  std::string read_checkpoint(const Job& job, std::size_t offset) override {
    return checkpoints_.read(job, offset);
  }
  void write_checkpoint(const Job& job, const Piece& piece) override { checkpoints_.write(job, piece); }
  bool stopping() override { return stopping_; }
  void stop() { stopping_ = true; }

  std::size_t computed() const { return computed_; }

 private:
  void report_progress();
  void report_failure(std::size_t run, const RunResult& result);

  const Study& study_;
  VaryingFields names_;
  std::vector<Assignment> jobs_;
  Checkpoints& checkpoints_;
  Listener& listener_;
  Stopwatch watch_;
  double work_ = 0;
  double work_done_ = 0;
  std::atomic<std::size_t> dealt_ = 0;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  RunLog& log_;
  std::size_t run_count_;
  std::size_t computed_ = 0;
  std::size_t failures_ = 0;
};

}  // namespace nashlag
