#include "experiments/run/stage.h"

#include <fmt/format.h>

#include "experiments/common/wording.h"
#include "experiments/run/head_queue.h"

namespace nashlag {
namespace {

constexpr const char* kResumeHint =
    "finished runs are stored, and the same command goes on with the others; those in flight restart from "
    "their first iteration";

}  // namespace

Resources fitted_to_machine(Resources resources, const Cluster& cluster, Listener& listener) {
  const Neighbours neighbours = cluster.neighbours();
  const std::size_t cores = share_of_cores(neighbours);
  if (resources.threads == 0) resources.threads = number_from_environment("OMP_NUM_THREADS").value_or(0);
  if (resources.threads == 0) resources.threads = cores;
  if (resources.threads > cores && cluster.is_head()) {
    listener.warn(
        fmt::format("{} threads, but this process may use only {}{}", resources.threads, counted(cores, "core"),
                    neighbours.on_my_cores > 1 ? ", as its share among the ranks"
                    : bound_to_some_cores()    ? "; under mpirun, add --bind-to none or --map-by slot:PE=N"
                                               : ""));
  }
  if (resources.memory == 0)
    resources.memory = usable_memory() / static_cast<double>(neighbours.on_this_machine);
  return resources;
}

Computed compute_stage(const Study& study, const Resources& resources, Cluster& cluster, Folder& folder,
                       Listener& listener) {
  const Plan& plan = study.plan;
  Computed stage;
  RunResults& runs = stage.runs;
  RunLog log(folder, plan, runs, listener);
  const std::vector<std::size_t> pending = pending_runs(plan, runs);
  stage.reused = pending_runs(plan, {}).size() - pending.size();
  listener.tell(fmt::format("{}: {}, {} to compute, {} reused", plan.name, counted(plan.cells.size(), "cell"),
                            counted(pending.size(), "run"), stage.reused));
  HeadQueue queue(study, pack_jobs(study, pending, resources.threads * cluster.ranks(), resources.memory), log,
                  runs, listener);
  const RunsInProgress in_progress(listener);
  try {
    cluster.lead(queue, plan,
                 [&] { work_through(queue, study, resources.threads, resources.memory, listener); });
    log.close();
  } catch (const std::system_error& fault) {
    throw std::runtime_error(fmt::format("{}; {}", fault.what(), kResumeHint));
  }
  stage.computed = queue.computed();
  if (stage.computed < pending.size()) {
    throw Stopped(
        fmt::format("stopped after {} of {}; {}", stage.computed, counted(pending.size(), "run"), kResumeHint));
  }
  return stage;
}

void assist_stages(const std::function<Study()>& read, const Resources& resources, Cluster& cluster,
                   Listener& listener) {
  std::optional<Study> whole;
  while (const std::optional<Order> order = cluster.await_order()) {
    if (!whole) whole = read();
    const Study study = whole->with_plan(
        order->fresh_seeds == 0 ? whole->plan : fresh_plan(whole->plan, order->chosen, order->fresh_seeds));
    if (study.plan.fingerprint() != order->fingerprint) {
      throw std::runtime_error(study.file +
                               ": this rank reads other files, or runs another program, than rank 0");
    }
    const RunsInProgress in_progress(listener);
    cluster.follow(
        [&](JobQueue& queue) { work_through(queue, study, resources.threads, resources.memory, listener); });
  }
}

}  // namespace nashlag
