#include "experiments/run/worker_pool.h"

#include <fmt/format.h>

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "core/simulation/simulation.h"
#include "experiments/common/threads.h"
#include "experiments/plan/names.h"

namespace nashlag {
namespace {

class WorkerPool {
 public:
  WorkerPool(JobQueue& queue, const Study& study, double bytes, Listener& listener)
      : queue_(queue), study_(study), listener_(listener), free_bytes_(bytes) {}

  void work() {
    try {
      listener_.host([this] { take_jobs(); });
    } catch (...) {
      const std::lock_guard lock(mutex_);
      faulted_ = true;
      released_.notify_all();
      throw;
    }
  }

 private:
  bool stopping() const { return faulted_ || listener_.wants_stop(); }

  void take_jobs() {
    while (!stopping()) {
      const Job job = queue_.next_job();
      if (job.empty()) break;
      const double bytes = job_bytes(study_, job);
      reserve(bytes);
      if (!stopping()) run(job);
      release(bytes);
    }
  }

  void reserve(double bytes) {
    std::unique_lock lock(mutex_);
    released_.wait(lock, [&] { return in_hand_ == 0 || bytes <= free_bytes_ || faulted_; });
    free_bytes_ -= bytes;
    ++in_hand_;
  }

  void release(double bytes) {
    const std::lock_guard lock(mutex_);
    free_bytes_ += bytes;
    --in_hand_;
    released_.notify_all();
  }

  /// A user's code may throw. Its batch is then run lane by lane, so that only the runs at fault fail. What
  /// is not a `std::exception` ends the work.
  void run(const Job& job) {
    const Batch batch = study_.batch_of(job);
    std::vector<RunResult> results;
    try {
      Simulation simulation(batch);
      simulation.step(kMaxIterations, [&](std::uint32_t iterations) {
        queue_.advanced(job, iterations);
        return !stopping();
      });
      if (simulation.finished()) results = simulation.results();
    } catch (const std::exception& fault) {
      if (job.size() > 1) {
        for (const std::size_t alone : job) run({alone});
        return;
      }
      if (dynamic_cast<const std::bad_alloc*>(&fault) != nullptr) throw;
      if (++exceptions_ <= kMaxWarnings) {
        listener_.warn(fmt::format("{}, seed {}: failed: {}",
                                   VaryingFields(study_.plan).describe(job[0] / study_.plan.seeds.size()),
                                   batch.runs[0].seed, fault.what()));
      }
      const auto* broken = dynamic_cast<const RuleBroken*>(&fault);
      results.push_back(broken != nullptr
                            ? RunResult{static_cast<std::uint32_t>(broken->iteration), broken->failure}
                            : RunResult{batch.iterations(), Failure::kException});
    }
    if (!results.empty()) queue_.hand_in(job, std::move(results));
  }

  JobQueue& queue_;
  const Study& study_;
  Listener& listener_;
  std::mutex mutex_;
  std::condition_variable released_;
  double free_bytes_;
  std::size_t in_hand_ = 0;
  std::atomic<bool> faulted_ = false;
  std::atomic<std::size_t> exceptions_ = 0;
};

}  // namespace

void work_through(JobQueue& queue, const Study& study, std::size_t threads, double bytes, Listener& listener) {
  WorkerPool pool(queue, study, bytes, listener);
  // A listener may hear of a stop on the calling thread only.
  on_threads(
      threads, [&] { pool.work(); }, [&] { listener.wants_stop(); });
}

}  // namespace nashlag
