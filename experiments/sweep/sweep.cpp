#include "experiments/sweep/sweep.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/stopwatch.h"
#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/store/run_log.h"
#include "experiments/summary/actions.h"
#include "experiments/summary/problems.h"
#include "experiments/summary/tables.h"
#include "experiments/sweep/outputs.h"
#include "experiments/sweep/searching.h"

namespace nashlag {
namespace {

/// A fault in a method's code is an error, even though the other runs are sound.
void require_rules_kept(const Results& results) {
  for (std::size_t run = 0; run < results.runs.size(); ++run) {
    const Failure failure = results.runs.notes()[run].failure;
    if (!breaks_rules(failure)) continue;
    throw std::runtime_error(fmt::format("{}: {}; the tables show such runs as failed",
                                         VaryingFields(results.plan).describe(run / results.plan.seeds.size()),
                                         describe(failure)));
  }
}

std::size_t count_failed(const Stage& stage) {
  std::size_t failed = 0;
  for (const CellSummary& cell : stage.summary.cells) failed += cell.failed;
  return failed;
}

std::size_t count_runs(const Stage& stage) { return pending_runs(stage.results.plan, {}).size(); }

}  // namespace

Answer run_sweep(Study study, const SweepOptions& options, Listener& listener) {
  Cluster alone;
  return run_sweep(std::move(study), options, alone, listener);
}

Answer run_sweep(Study study, const SweepOptions& options, Cluster& cluster, Listener& listener) {
  const Stopwatch watch;
  Resources resources = fitted_to_machine(options.resources, cluster, listener);
  require_valid_cell(study);
  resources.memory = bytes_for_jobs(study, resources.memory);
  Folder folder(options.out, listener);
  require_room_for_tables(folder, study.question);
  if (options.advice) listener.warn_of(plan_problems(study.plan, study.question));
  const std::string fewer = missing_actions(study.plan);
  if (options.advice && !fewer.empty() && study.plan.study.find("actions") == nullptr) listener.tell(fewer);
  store_first_plan(folder, study.plan);

  const std::uint64_t earlier_bytes =
      std::filesystem::exists(log_of(folder.path())) ? std::filesystem::file_size(log_of(folder.path())) : 0;
  Provenance provenance{.threads = resources.threads, .ranks = cluster.ranks()};
  const auto compute = [&](const Study& stage) {
    Computed done = compute_stage(stage, resources, cluster, folder, earlier_bytes, listener);
    provenance.computed += done.computed;
    provenance.resumed += done.resumed;
    return std::move(done.runs);
  };
  RunResults runs = compute(study);
  while (study.plan.searching && study.plan.shard.count == 1 &&
         advance_searches(study, runs, resources.threads)) {
    runs = {};
    runs = compute(study);
  }
  const auto compute_fresh = [&](const Plan& fresh) { return compute(study.with_plan(fresh)); };
  Answer answer =
      answer_from(study.question, {std::move(study.plan), std::move(runs)}, compute_fresh, resources.threads);
  const Plan& plan = answer.grid.results.plan;
  // A round reuses the runs of those before it, which must not count twice.
  const std::size_t all = count_runs(answer.grid) + (answer.fresh ? count_runs(*answer.fresh) : 0);
  provenance.reused = all - std::min(all, provenance.computed);
  provenance.seconds = watch.seconds();
  write_outputs(folder, answer, provenance, options.report, listener);

  if (options.advice) listener.warn_of(answer_problems(answer));
  if (const std::string remark = search_remark(plan); options.advice && !remark.empty()) listener.tell(remark);
  const std::size_t failed = count_failed(answer.grid) + (answer.fresh ? count_failed(*answer.fresh) : 0);
  listener.tell(fmt::format("{}: done in {}{}{}", plan.name, format_seconds(watch.seconds()),
                            failed > 0 ? ", with " + counted(failed, "failed run") : "",
                            options.temporary ? "" : "; results are in " + folder.path().string()));
  if (plan.shard.count > 1 && study.question.tuned())
    listener.tell("a shard runs only the first stage of a tuned study; `merge` says how to run the second");
  require_rules_kept(answer.grid.results);
  if (answer.fresh) require_rules_kept(answer.fresh->results);
  if (failed > 0 && failed == all && plan.shard.count == 1) throw std::runtime_error("every run failed");
  return answer;
}

}  // namespace nashlag
