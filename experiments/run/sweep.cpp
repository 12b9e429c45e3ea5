#include "experiments/run/sweep.h"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>

#include "experiments/message.h"
#include "experiments/run/head_desk.h"
#include "experiments/run/machine.h"
#include "experiments/run/outputs.h"
#include "experiments/run/stop.h"
#include "experiments/summary/problems.h"

namespace nashlag {
namespace {

constexpr const char* kResumeHint = "finished runs are stored, and the same command goes on from there";

void warn_of(const std::vector<std::string>& problems, const char* the_rest) {
  for (std::size_t i = 0; i < std::min(problems.size(), kMaxWarnings); ++i) warn(problems[i]);
  if (problems.size() > kMaxWarnings) warn(fmt::format("{} more {}", problems.size() - kMaxWarnings, the_rest));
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
  if (pending.empty()) return;
  HeadDesk desk(study, pack_jobs(study, pending, options.threads * cluster.ranks(), bytes), log, results.runs);
  const StopSignals signals;
  try {
    cluster.lead(desk, study.plan, [&] { work_at(desk, study, options.threads, bytes); });
    log.flush();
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
  const std::size_t neighbours = cluster.ranks_on_this_machine();
  const std::size_t cores = allowed_cores();
  if (options.threads == 0) {
    const std::size_t share = bound_to_some_cores() ? cores : std::max<std::size_t>(cores / neighbours, 1);
    options.threads = std::getenv("OMP_NUM_THREADS") != nullptr ? omp_get_max_threads() : share;
  }
  if (options.threads > cores && cluster.is_head()) {
    warn(fmt::format("{} threads, but this process may use only {}{}", options.threads, counted(cores, "core"),
                     bound_to_some_cores() ? "; under mpirun, add --bind-to none or --map-by slot:PE=N" : ""));
  }
  if (options.memory == 0) options.memory = usable_memory() / static_cast<double>(neighbours);
  return options;
}

Results run_sweep(const Study& study, const SweepOptions& options, Cluster& cluster) {
  const Stopwatch watch;
  require_valid_cell(study);
  const double bytes = bytes_for_jobs(study, options.memory);
  Folder folder(options.out);
  if (options.advice) warn_of(invalid_cells(study.plan), "cells are invalid; cells.csv gives the reasons");
  store_first_plan(folder, study.plan);

  Results results{study.plan, {}};
  Provenance provenance{.threads = options.threads, .ranks = cluster.ranks()};
  compute_pending(study, options, bytes, cluster, folder, results, provenance);
  provenance.seconds = watch.seconds();
  write_outputs(folder, results, provenance, options.report);

  if (options.advice) warn_of(jumping_cells(results), "cells jump about; see jumping_until in cells.csv");
  const std::size_t done = provenance.computed + provenance.reused;
  const std::size_t failed = done - count_runs(results, healthy);
  tell(fmt::format("{}: done in {}{}; results are in {}", study.plan.name, format_seconds(watch.seconds()),
                   failed > 0 ? ", with " + counted(failed, "failed run") : "", folder.path().string()));
  if (done > 0 && failed == done && study.plan.shard.count == 1) throw std::runtime_error("every run failed");
  return results;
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
