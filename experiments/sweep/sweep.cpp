#include "experiments/sweep/sweep.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/message.h"
#include "experiments/run/head_desk.h"
#include "experiments/run/machine.h"
#include "experiments/run/stop.h"
#include "experiments/summary/problems.h"
#include "experiments/sweep/outputs.h"

namespace nashlag {
namespace {

constexpr const char* kResumeHint =
    "finished runs are stored, and the same command goes on with the others; those in flight restart from "
    "their first iteration";

/// A fault in a method's code is an error, even though the other runs are sound.
void require_rules_kept(const Results& results) {
  for (std::size_t run = 0; run < results.runs.size(); ++run) {
    const std::optional<RunResult>& result = results.runs[run];
    if (!result || !breaks_rules(result->failure)) continue;
    throw std::runtime_error(fmt::format("{}: {}; the tables show such runs as failed",
                                         VaryingFields(results.plan).describe(run / results.plan.seeds.size()),
                                         describe(result->failure)));
  }
}

std::size_t count_runs(const Results& results, bool (*counts)(const std::optional<RunResult>&)) {
  std::size_t count = 0;
  for (std::size_t run = 0; run < results.runs.size(); ++run) {
    count += results.plan.owns(run) && counts(results.runs[run]) ? 1 : 0;
  }
  return count;
}

void compute_pending(const Study& study, const SweepOptions& options, double bytes, Cluster& cluster,
                     Folder& folder, Results& results, Provenance& provenance) {
  RunLog log(folder, study.plan, results.runs);
  const std::vector<std::size_t> pending = pending_runs(study.plan, results.runs);
  provenance.reused = count_runs(results, [](const std::optional<RunResult>& run) { return run.has_value(); });
  tell(fmt::format("{}: {}, {} to compute, {} reused", study.plan.name,
                   counted(study.plan.cells.size(), "cell"), counted(pending.size(), "run"),
                   provenance.reused));
  HeadDesk desk(study, pack_jobs(study, pending, options.threads * cluster.ranks(), bytes), log, results.runs);
  const StopSignals signals;
  try {
    cluster.lead(desk, study.plan, [&] { work_at(desk, study, options.threads, bytes); });
    log.close();
  } catch (const std::system_error& fault) {
    throw std::runtime_error(fmt::format("{}; {}", fault.what(), kResumeHint));
  }
  provenance.computed = desk.computed();
  if (provenance.computed < pending.size()) {
    throw std::runtime_error(fmt::format("stopped after {} of {}; {}", provenance.computed,
                                         counted(pending.size(), "run"), kResumeHint));
  }
}

}  // namespace

SweepOptions fitted_to_machine(SweepOptions options, const Cluster& cluster) {
  const Neighbours neighbours = cluster.neighbours();
  const std::size_t cores = share_of_cores(neighbours);
  if (options.threads == 0) options.threads = number_from_environment("OMP_NUM_THREADS").value_or(0);
  if (options.threads == 0) options.threads = cores;
  if (options.threads > cores && cluster.is_head()) {
    warn(fmt::format("{} threads, but this process may use only {}{}", options.threads, counted(cores, "core"),
                     neighbours.on_my_cores > 1 ? ", as its share among the ranks"
                     : bound_to_some_cores()    ? "; under mpirun, add --bind-to none or --map-by slot:PE=N"
                                                : ""));
  }
  if (options.memory == 0) options.memory = usable_memory() / static_cast<double>(neighbours.on_this_machine);
  return options;
}

Sweep run_sweep(const Study& study, const SweepOptions& options, Cluster& cluster) {
  const Stopwatch watch;
  require_valid_cell(study);
  const double bytes = bytes_for_jobs(study, options.memory);
  Folder folder(options.out);
  if (options.advice) warn_of(plan_problems(study.plan));
  store_first_plan(folder, study.plan);

  Results results{study.plan, {}};
  Provenance provenance{.threads = options.threads, .ranks = cluster.ranks()};
  compute_pending(study, options, bytes, cluster, folder, results, provenance);
  provenance.seconds = watch.seconds();
  Summary summary = write_outputs(folder, results, provenance, options.report);

  if (options.advice) warn_of(learning_problems(results, summary));
  const std::size_t done = provenance.computed + provenance.reused;
  const std::size_t failed = done - count_runs(results, healthy);
  tell(fmt::format("{}: done in {}{}; results are in {}", study.plan.name, format_seconds(watch.seconds()),
                   failed > 0 ? ", with " + counted(failed, "failed run") : "", folder.path().string()));
  require_rules_kept(results);
  if (done > 0 && failed == done && study.plan.shard.count == 1) throw std::runtime_error("every run failed");
  return {std::move(results), std::move(summary)};
}

void assist_sweep(const std::function<Study()>& read, const SweepOptions& options, Cluster& cluster) {
  const std::optional<Digest> fingerprint = cluster.await_plan();
  if (!fingerprint) return;
  const Study study = read();
  if (study.plan.fingerprint() != *fingerprint) {
    throw std::runtime_error(study.file +
                             ": this rank reads other files, or runs another program, than rank 0");
  }
  const StopSignals signals;
  cluster.follow([&](Desk& desk) { work_at(desk, study, options.threads, options.memory); });
}

}  // namespace nashlag
