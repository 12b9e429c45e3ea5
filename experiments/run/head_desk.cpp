#include "experiments/run/head_desk.h"

#include <fmt/format.h>

#include "experiments/common/message.h"

namespace nashlag {
namespace {

Progress progress_of(const Study& study, const std::vector<Job>& jobs) {
  double work = 0;
  std::size_t runs = 0;
  for (const Job& job : jobs) {
    work += job_weight(study, job) * study.plan.recorded.back();
    runs += job.size();
  }
  return {work, runs};
}

}  // namespace

HeadDesk::HeadDesk(const Study& study, std::vector<Job> jobs, RunLog& log, RunResults& runs)
    : study_(study),
      names_(study.plan),
      jobs_(std::move(jobs)),
      progress_(progress_of(study, jobs_)),
      log_(log),
      runs_(runs) {}

Job HeadDesk::next_job() {
  const std::size_t next = dealt_++;
  return next < jobs_.size() ? jobs_[next] : Job();
}

void HeadDesk::advanced(const Job& job, std::uint32_t iterations) {
  progress_.advance(job_weight(study_, job) * iterations, 0);
}

void HeadDesk::hand_in(const Job& job, std::vector<RunResult> results) {
  const std::lock_guard lock(mutex_);
  for (std::size_t i = 0; i < job.size(); ++i) {
    if (results[i].failed_at != 0) report_failure(job[i], results[i]);
    runs_[job[i]] = std::move(results[i]);
  }
  log_.append(job, runs_);
  computed_ += job.size();
  progress_.advance(0, job.size());
}

void HeadDesk::report_failure(std::size_t run, const RunResult& result) {
  const Plan& plan = study_.plan;
  if (result.failure != Failure::kNotFinite) return;  // Whoever ran it has told of the exception.
  if (++failures_ <= kMaxWarnings) {
    warn(fmt::format("{}, seed {}: failed: {} by iteration {}", names_.describe(run / plan.seeds.size()),
                     plan.seed_of(run), describe(result.failure), result.failed_at));
  } else if (failures_ == kMaxWarnings + 1) {
    warn("more runs have failed; runs.csv lists them all");
  }
}

}  // namespace nashlag
