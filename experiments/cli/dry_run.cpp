#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "core/simulation/simulation.h"
#include "experiments/cli/commands.h"
#include "experiments/common/stopwatch.h"
#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/store/run_log.h"
#include "experiments/summary/tuning_problems.h"

namespace nashlag {
namespace {

/// From the first moments of the job. Delays are dropped, or the pilot would end before any feedback came.
double seconds_per_iteration(const Study& study, const Job& job) {
  Batch batch = study.batch_of(job);
  std::vector<Delay> delays;
  delays.reserve(job.size());
  for (RunSpec& run : batch.runs) {
    run.delay = &delays.emplace_back(
        run.delay->shared() ? Delay{.scale = 1} : Delay{.scale = 20, .spread = Delay::Spread::kUniform});
  }
  const Stopwatch watch;
  double done = 0;
  Simulation(batch).step(kMaxIterations, [&](std::uint32_t iterations) {
    done += iterations;
    return watch.seconds() < 0.04;
  });
  return watch.seconds() / done;
}

/// Times a job of each game and method, as long as that stays quick; the rest are scaled by their weight.
double estimate_seconds(const Study& study, const std::vector<Job>& jobs, std::size_t threads) {
  const Stopwatch watch;
  std::map<std::pair<std::size_t, decltype(kind_of({}))>, double> rates;
  double rate = 0;
  double total = 0;
  double longest = 0;
  for (const Job& job : jobs) {
    const Cell& cell = study.plan.cell_of(job[0]);
    const auto [at, added] =
        rates.try_emplace({cell.levels[kGame], kind_of(study.methods[cell.levels[kMethod]].mix)}, rate);
    if (added && watch.seconds() < 0.5)
      at->second = rate = seconds_per_iteration(study, job) / job_weight(study, job);
    const double seconds = at->second * job_weight(study, job) * study.plan.recorded.back();
    total += seconds;
    longest = std::max(longest, seconds);
  }
  return std::max(longest, total / static_cast<double>(threads));
}

double estimate_bytes(const Study& study, const std::vector<Job>& jobs, std::size_t threads, double limit) {
  std::vector<double> sizes;
  sizes.reserve(jobs.size());
  for (const Job& job : jobs) sizes.push_back(job_bytes(study, job));
  std::sort(sizes.begin(), sizes.end(), std::greater<>());
  double in_hand = 0;
  for (std::size_t i = 0; i < std::min(threads, sizes.size()); ++i) in_hand += sizes[i];
  constexpr double kProgramBytes = 1e7;
  return kProgramBytes + held_results(study).bytes + std::min(in_hand, limit);
}

/// Shows each series under `value`, so that a misread file is seen before the run.
void print_series(const Value& value, const std::string& key) {
  if (value.file) {
    fmt::print("series {}: {} from {}: {}\n", key, counted(value.items.size(), "value"), origin_of(value),
               preview(value));
    return;
  }
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    if (value.items[i].items.empty()) continue;
    print_series(value.items[i],
                 (key.empty() ? "" : key + ".") + (value.keys.empty() ? std::to_string(i) : value.keys[i]));
  }
}

}  // namespace

void dry_run(const Study& study, const std::filesystem::path& out, const Resources& resources,
             Listener& listener) {
  require_valid_cell(study);
  const Plan& plan = study.plan;
  const double bytes = bytes_for_jobs(study, resources.memory);
  listener.warn_of(game_problems(plan));
  if (study.question.tuned()) listener.warn_of(budget_problems(plan, study.question));
  print_series(plan.study, "");
  const VaryingFields names(plan);
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    const Cell& cell = plan.cells[c];
    fmt::print("{}: {}{}{}\n", names.describe(c), name_of(cell.coverage), cell.note.empty() ? "" : ": ",
               cell.note);
  }
  const std::vector<std::size_t> pending = pending_runs(plan, load_runs(out, plan, listener));
  const std::vector<Job> jobs = pack_jobs(study, pending, resources.threads, bytes);
  fmt::print("{} x {} = {} of {}; {} to compute\n", counted(plan.cells.size(), "cell"),
             counted(plan.seeds.size(), "seed"), counted(plan.run_count(), "run"),
             counted(plan.recorded.back(), "iteration"), pending.size());
  double seconds = estimate_seconds(study, jobs, resources.threads);
  if (study.question.tuned() && plan.shard.count == 1) {
    if (const std::size_t more = plan.most_cells() - plan.cells.size(); more > 0) {
      fmt::print("then up to {} that the search chooses\n", counted(more, "more cell"));
      seconds += estimate_seconds(study, pack_jobs(study, pending_runs(plan, {}), resources.threads, bytes),
                                  resources.threads) *
                 static_cast<double>(more) / static_cast<double>(plan.cells.size());
    }
    const Study fresh = study.with_plan(likely_fresh_plan(plan, study.question.fresh_seeds));
    fmt::print("then {} x {} = {}, to judge the choices\n", counted(fresh.plan.cells.size(), "chosen cell"),
               counted(fresh.plan.seeds.size(), "fresh seed"), counted(fresh.plan.run_count(), "run"));
    seconds += estimate_seconds(fresh, pack_jobs(fresh, pending_runs(fresh.plan, {}), resources.threads, bytes),
                                resources.threads);
  }
  for (const Claim& claim : study.question.claims)
    fmt::print("claim \"{}\": {}, {}; {}\n", claim.says, claim.how, claim.rule.describe(),
               counted(claim.quantity.cases.size(), "case"));
  fmt::print("estimated time: {} on {}\nestimated memory: {}\n", format_seconds(seconds),
             counted(resources.threads, "thread"),
             format_bytes(estimate_bytes(study, jobs, resources.threads, bytes)));
}

}  // namespace nashlag
