#include "experiments/run/worker_pool.h"

#include <fmt/format.h>

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <set>

#include "core/game/refusal.h"
#include "experiments/common/stopwatch.h"
#include "experiments/common/threads.h"
#include "experiments/plan/names.h"
#include "experiments/run/saved_state.h"

namespace nashlag {
namespace {

class WorkerPool {
 public:
  WorkerPool(JobQueue& queue, const Study& study, const Resources& resources, Listener& listener)
      : queue_(queue),
        study_(study),
        listener_(listener),
        checkpoint_seconds_(resources.checkpoint_seconds),
        threads_per_job_(resources.threads_per_job),
        free_bytes_(resources.memory) {}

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
  bool stopping() const { return faulted_ || listener_.wants_stop() || queue_.stopping(); }

  void take_jobs() {
    while (!stopping()) {
      const auto [job, saved] = queue_.next();
      if (job.empty()) break;
      const double bytes = job_bytes(study_, job);
      reserve(bytes);
      if (!stopping()) run(job, saved > 0);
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

  std::string describe(const Job& job) const {
    return fmt::format("{}, seed {}", VaryingFields(study_.plan).describe(job[0] / study_.plan.seeds.size()),
                       study_.plan.seed_of(job[0]));
  }

  std::unique_ptr<Simulation> begin(const Batch& batch, const Job& job, bool resumes, Threads& threads) {
    try {
      auto simulation = std::make_unique<Simulation>(batch, threads);
      if (resumes) load_state(*simulation, job, queue_);
      return simulation;
    } catch (const ArchiveError& fault) {
      listener_.warn(
          fmt::format("{}: the checkpoint of its batch is ignored: {}", describe(job), fault.what()));
      return std::make_unique<Simulation>(batch, threads);
    }
  }

  void save(Simulation& simulation, const Job& job) {
    try {
      save_state(simulation, job, queue_);
    } catch (const ArchiveError& fault) {
      const std::lock_guard lock(mutex_);
      if (unsaved_.insert(fault.what()).second)
        listener_.warn(fmt::format("{}: its runs get no checkpoints: {}", describe(job), fault.what()));
    }
  }

  /// Empty if it was stopped.
  std::vector<RunResult> simulate(const Batch& batch, const Job& job, bool resumes) {
    const std::unique_ptr<Threads> threads = make_threads(threads_per_job_);
    const std::unique_ptr<Simulation> simulation = begin(batch, job, resumes, *threads);
    Stopwatch unsaved;
    simulation->step(kMaxIterations, [&](std::uint32_t iterations) {
      queue_.advanced(job, iterations);
      const bool stops = stopping();
      if (checkpoint_seconds_ > 0 && !simulation->finished() &&
          (stops || unsaved.seconds() >= checkpoint_seconds_)) {
        save(*simulation, job);
        unsaved = {};
      }
      return !stops;
    });
    return simulation->finished() ? simulation->results() : std::vector<RunResult>();
  }

  /// A user's code may throw. Its batch is then run lane by lane, so that only the runs at fault fail. A
  /// fault of the machine ends the work, and so does what is not a `std::exception`.
  void run(const Job& job, bool resumes) {
    const Batch batch = study_.batch_of(job);
    std::vector<RunResult> results;
    try {
      results = simulate(batch, job, resumes);
    } catch (const std::exception& fault) {
      if (job.size() > 1) {
        for (const std::size_t alone : job) run({alone}, false);
        return;
      }
      if (is_machine_fault(fault)) throw;
      if (++exceptions_ <= kMaxWarnings)
        listener_.warn(fmt::format("{}: failed: {}", describe(job), fault.what()));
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
  double checkpoint_seconds_;
  std::size_t threads_per_job_;
  std::mutex mutex_;
  std::condition_variable released_;
  double free_bytes_;
  std::size_t in_hand_ = 0;
  std::set<std::string> unsaved_;  ///< The reasons that have been told.
  std::atomic<bool> faulted_ = false;
  std::atomic<std::size_t> exceptions_ = 0;
};

}  // namespace

void work_through(JobQueue& queue, const Study& study, const Resources& resources, Listener& listener) {
  WorkerPool pool(queue, study, resources, listener);
  // A listener may hear of a stop on the calling thread only.
  on_threads(
      resources.threads / resources.threads_per_job, [&] { pool.work(); }, [&] { listener.wants_stop(); });
}

}  // namespace nashlag
