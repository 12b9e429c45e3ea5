#include "experiments/run/head_queue.h"

#include <fmt/format.h>

namespace nashlag {

/// A sweep may well be meant to reach runs that fail.
constexpr std::size_t kMostNamedFailures = 3;

HeadQueue::HeadQueue(const Study& study, std::vector<Assignment> jobs, RunLog& log, Checkpoints& checkpoints,
                     Listener& listener)
    : study_(study),
      names_(study.plan),
      jobs_(std::move(jobs)),
      checkpoints_(checkpoints),
      listener_(listener),
      log_(log),
      run_count_(pending_runs(study.plan, log.runs()).size()) {
  for (const auto& [job, saved] : jobs_) {
    work_ += job_weight(study, job) * (study.plan.recorded.back() - saved);
  }
}

Assignment HeadQueue::next() {
  const std::size_t place = dealt_++;
  return place < jobs_.size() && !stopping_ ? jobs_[place] : Assignment();
}

void HeadQueue::advanced(const Job& job, std::uint32_t iterations) {
  const std::lock_guard lock(mutex_);
  work_done_ += job_weight(study_, job) * iterations;
  report_progress();
}

void HeadQueue::hand_in(const Job& job, std::vector<RunResult> results) {
  const std::lock_guard lock(mutex_);
  for (std::size_t i = 0; i < job.size(); ++i) {
    if (log_.runs().has(job[i])) continue;  // A resumed batch may hold runs that were done elsewhere.
    if (results[i].failed_at != 0) report_failure(job[i], results[i]);
    log_.append(job[i], results[i]);
    ++computed_;
  }
  log_.write();
  if (checkpoints_.has(job)) {
    log_.flush();  // Or a power cut could take both the results and the checkpoint.
    checkpoints_.remove(job);
  }
  report_progress();
}

void HeadQueue::report_progress() {
  listener_.advanced({std::min(work_done_ / work_, 1.0), computed_, run_count_, watch_.seconds()});
}

void HeadQueue::report_failure(std::size_t run, const RunResult& result) {
  const Plan& plan = study_.plan;
  if (result.failure != Failure::kNotFinite) return;  // Whoever ran it has told of the exception.
  if (plan.searching) return;                         // A search is meant to reach past what works.
  if (++failures_ <= kMostNamedFailures) {
    listener_.warn(fmt::format("{}, seed {}: failed: {} by iteration {}",
                               names_.describe(run / plan.seeds.size()), plan.seed_of(run),
                               describe(result.failure), result.failed_at));
  } else if (failures_ == kMostNamedFailures + 1) {
    listener_.warn("more runs have failed; runs.csv lists them all");
  }
}

}  // namespace nashlag
