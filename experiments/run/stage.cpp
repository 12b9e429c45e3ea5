#include "experiments/run/stage.h"

#include <fmt/format.h>

#include <set>

#include "experiments/common/threads.h"
#include "experiments/common/wording.h"
#include "experiments/read/cells.h"
#include "experiments/run/head_queue.h"

namespace nashlag {
namespace {

std::string resume_hint(std::size_t saved) {
  return saved == 0 ? "finished runs are stored, and the same command goes on with the others; those in flight "
                      "restart "
                      "from their first iteration"
                    : fmt::format(
                          "finished runs are stored, checkpoints hold {} in flight, and the same command goes "
                          "on from there",
                          counted(saved, "run"));
}

struct Assignments {
  std::vector<Assignment> jobs;
  std::size_t resumed = 0;  ///< Of the pending runs.
};

/// A batch that has a checkpoint goes on as it was, whatever the threads, and before the others.
Assignments assign(const Study& study, std::vector<std::size_t> pending,
                   const std::vector<Checkpoints::Saved>& checkpoints, std::size_t workers, double bytes,
                   Listener& listener) {
  std::vector<Assignment> jobs;
  std::set<std::size_t> saved;
  for (const auto& [runs, k, path] : checkpoints) {
    if (const double needed = job_bytes(study, runs); needed > bytes) {
      listener.warn(fmt::format(
          "{}: this checkpoint is ignored, since its batch needs {} and only {} are left; to use it, "
          "stop now and raise --memory",
          path.string(), format_bytes(needed), format_bytes(bytes)));
      continue;
    }
    jobs.push_back({runs, k});
    saved.insert(runs.begin(), runs.end());
  }
  const std::size_t resumed = std::erase_if(pending, [&](std::size_t run) { return saved.contains(run); });
  if (!jobs.empty()) {
    const auto [least, most] = std::ranges::minmax(jobs, {}, &Assignment::saved);
    listener.tell(fmt::format("resuming {} from checkpoints, at iteration {}{}", counted(resumed, "run"),
                              least.saved, most.saved > least.saved ? fmt::format(" to {}", most.saved) : ""));
  }
  for (Job& job : pack_jobs(study, std::move(pending), workers, bytes)) jobs.push_back({std::move(job)});
  return {std::move(jobs), resumed};
}

/// A rank that has read other searches keeps its own, and its fingerprint then differs.
void take_points(const Order& order, Study& study) {
  std::vector<Search>& searches = study.plan.searches;
  const auto fits = [](const std::vector<SearchPoint>& points, const Search& search) {
    return points[0].size() == search.axes.size();
  };
  if (searches.empty() || !std::ranges::equal(order.points, searches, fits)) return;
  for (std::size_t s = 0; s < searches.size(); ++s) searches[s].points = order.points[s];
  expand_searches(study);
}

}  // namespace

Resources fitted_to_machine(Resources resources, const Cluster& cluster, Listener& listener) {
  const Neighbours neighbours = cluster.neighbours();
  const std::size_t cores = share_of_cores(neighbours);
  if (resources.threads == 0) resources.threads = number_from_environment("OMP_NUM_THREADS").value_or(0);
  if (resources.threads == 0) resources.threads = cores;
  resources.threads = std::min(resources.threads, thread_limit());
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
                       std::uint64_t earlier_bytes, Listener& listener) {
  const Plan& plan = study.plan;
  Computed stage;
  RunLog log(folder, plan, listener, earlier_bytes);
  const std::vector<std::size_t> pending = pending_runs(plan, log.runs());
  stage.reused = pending_runs(plan, {}).size() - pending.size();
  if (plan.searching && plan.shard.count == 1) {
    if (!pending.empty())
      listener.tell(fmt::format("{}: searching, at {} of at most {}; {} to compute", plan.name,
                                plan.cells.size(), counted(plan.most_cells(), "cell"),
                                counted(pending.size(), "run")));
  } else {
    listener.tell(fmt::format("{}: {}, {} to compute, {} reused", plan.name, counted(plan.cells.size(), "cell"),
                              counted(pending.size(), "run"), stage.reused));
  }
  Checkpoints checkpoints(folder, plan, listener);
  Assignments assigned = assign(study, pending, checkpoints.find(pending, log.runs()),
                                resources.threads * cluster.ranks(), resources.memory, listener);
  stage.resumed = assigned.resumed;
  Resources own = resources;
  own.threads_per_job =
      std::max<std::size_t>(1, resources.threads / std::max<std::size_t>(1, assigned.jobs.size()));
  HeadQueue queue(study, std::move(assigned.jobs), log, checkpoints, listener);
  const RunsInProgress in_progress(listener);
  try {
    cluster.lead(queue, plan, [&] { work_through(queue, study, own, listener); });
    stage.runs = log.close();
  } catch (const std::system_error& fault) {
    throw std::runtime_error(fmt::format("{}; {}", fault.what(), resume_hint(checkpoints.runs_saved())));
  }
  checkpoints.remove_finished(stage.runs);
  stage.computed = queue.computed();
  if (stage.computed < pending.size()) {
    throw Stopped(fmt::format("stopped after {} of {}; {}", stage.computed, counted(pending.size(), "run"),
                              resume_hint(checkpoints.runs_saved())));
  }
  return stage;
}

void assist_stages(const std::function<Study()>& read, const Resources& resources, Cluster& cluster,
                   Listener& listener) {
  std::optional<Study> whole;
  while (const std::optional<Order> order = cluster.await_order()) {
    if (!whole) whole = read();
    take_points(*order, *whole);
    const Study study = whole->with_plan(
        order->fresh_seeds == 0 ? whole->plan : fresh_plan(whole->plan, order->chosen, order->fresh_seeds));
    if (study.plan.fingerprint() != order->fingerprint) {
      throw std::runtime_error(study.file +
                               ": this rank reads other files, or runs another program, than rank 0");
    }
    const RunsInProgress in_progress(listener);
    cluster.follow([&](JobQueue& queue) { work_through(queue, study, resources, listener); });
  }
}

}  // namespace nashlag
