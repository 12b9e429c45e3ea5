#include "experiments/sweep/sweep.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/stopwatch.h"
#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/summary/problems.h"
#include "experiments/sweep/outputs.h"

namespace nashlag {
namespace {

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

}  // namespace

Sweep run_sweep(const Study& study, const SweepOptions& options, Listener& listener) {
  Cluster alone;
  return run_sweep(study, options, alone, listener);
}

Sweep run_sweep(const Study& study, const SweepOptions& options, Cluster& cluster, Listener& listener) {
  const Stopwatch watch;
  Means means = fitted_to_machine(options.means, cluster, listener);
  require_valid_cell(study);
  means.memory = bytes_for_jobs(study, means.memory);
  Folder folder(options.out, listener);
  if (options.advice) listener.warn_of(plan_problems(study.plan));
  store_first_plan(folder, study.plan);

  auto [results, computed, reused] = compute_stage(study, means, cluster, folder, listener);
  Summary summary =
      write_outputs(folder, results, {computed, reused, means.threads, cluster.ranks(), watch.seconds()},
                    options.report, listener);

  if (options.advice) listener.warn_of(learning_problems(results, summary));
  std::size_t failed = 0;
  for (const CellSummary& cell : summary.cells) failed += cell.failed;
  listener.tell(
      fmt::format("{}: done in {}{}; results are in {}", study.plan.name, format_seconds(watch.seconds()),
                  failed > 0 ? ", with " + counted(failed, "failed run") : "", folder.path().string()));
  require_rules_kept(results);
  if (failed > 0 && failed == computed + reused && study.plan.shard.count == 1)
    throw std::runtime_error("every run failed");
  return {std::move(results), std::move(summary)};
}

}  // namespace nashlag
