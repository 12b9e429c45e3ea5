#include "experiments/run/jobs.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "experiments/common/wording.h"
#include "experiments/plan/names.h"

namespace nashlag {
namespace {

/// What the runs of a batch must share.
auto batch_kind(const Study& study, std::size_t run) {
  const Cell& cell = study.plan.cell_of(run);
  const MethodChoice& method = study.methods[cell.levels[kMethod]];
  const bool one_seed = study.games[cell.levels[kGame]].start.empty() && !mixes_starts(*method.type);
  return std::tuple(cell.levels[kGame], method.type, method.settings.mirror,
                    one_seed ? study.plan.seed_of(run) : 0);
}

/// What a run's memory depends on. Lanes that agree in this also waste the least on each other.
auto feedback_kind(const Study& study, const Cell& cell) {
  return std::tuple(study.delays[cell.levels[kDelay]].delay.shared(),
                    study.methods[cell.levels[kMethod]].settings.feedback, cell.levels[kDelay]);
}

auto packing_order(const Study& study, std::size_t run) {
  return std::tuple_cat(batch_kind(study, run), feedback_kind(study, study.plan.cell_of(run)));
}

double action_bytes(const Plan& plan) {
  const std::size_t path = 2 * log_spaced(plan.recorded.back(), kPathPointsPerDecade).size();
  const bool has_losses =
      has_loss(plan.measures, MeasureType::kGap) || has_loss(plan.measures, MeasureType::kRegret);
  std::size_t numbers = 0;
  for (const Cell& cell : plan.cells) {
    const std::vector<std::size_t>& players = plan.games[cell.levels[kGame]].dimensions;
    const std::size_t coordinates = std::reduce(players.begin(), players.end());
    numbers += 2 * coordinates + (has_losses ? 3 : 1) * players.size() +
               (has_losses ? 2 : 1) * plan.recorded.size() + (players.size() <= 2 ? path : 0);
  }
  return static_cast<double>(numbers * sizeof(double) + plan.cells.size() * sizeof(Learned)) *
         static_cast<double>(plan.action_seeds);
}

}  // namespace

std::vector<Job> pack_jobs(const Study& study, std::vector<std::size_t> pending, std::size_t workers,
                           double bytes) {
  std::stable_sort(pending.begin(), pending.end(), [&](std::size_t a, std::size_t b) {
    return packing_order(study, a) < packing_order(study, b);
  });
  const std::size_t lanes = std::min(kLanes, (pending.size() + workers - 1) / workers);
  const auto kind = [&](std::size_t run) { return batch_kind(study, run); };
  std::vector<std::pair<double, Job>> weighed;
  for (auto next = pending.begin(); next != pending.end();) {
    Job job;
    for (auto at = next; at != pending.end() && job.size() < lanes && kind(*at) == kind(*next); ++at) {
      job.push_back(*at);
    }
    while (job.size() > 1 && job_bytes(study, job) > bytes) job.pop_back();
    next += static_cast<std::ptrdiff_t>(job.size());
    weighed.emplace_back(job_weight(study, job), job);
  }
  std::stable_sort(weighed.begin(), weighed.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<Job> jobs;
  jobs.reserve(weighed.size());
  for (auto& [weight, job] : weighed) jobs.push_back(std::move(job));
  return jobs;
}

double job_weight(const Study& study, const Job& job) {
  const Space& space = study.games[study.plan.cell_of(job[0]).levels[kGame]].game->space();
  double per_player = 0;
  for (const std::size_t run : job) {
    per_player += study.delays[study.plan.cell_of(run).levels[kDelay]].delay.shared() ? 0.05 : 0.3;
  }
  return 8 + static_cast<double>(space.dimension()) + per_player * static_cast<double>(space.players().size());
}

double job_bytes(const Study& study, const Job& job) {
  const Batch batch = study.batch_of(job);
  double bytes = workspace_bytes(batch);
  double each = 0;
  for (std::size_t i = 0; i < job.size(); ++i) {
    if (i == 0 || packing_order(study, job[i]) != packing_order(study, job[i - 1])) {
      each = feedback_bytes(batch, batch.runs[i]);
    }
    bytes += each;
  }
  return bytes;
}

HeldResults held_results(const Study& study) {
  const Plan& plan = study.plan;
  const bool has_second_stage = study.question.tuned() && plan.shard.count == 1;
  std::size_t count = plan.run_count();
  double actions = action_bytes(plan);
  if (has_second_stage) {
    const Plan fresh = likely_fresh_plan(plan, study.question.fresh_seeds);
    count += fresh.run_count();
    actions += action_bytes(fresh);
  }
  constexpr std::size_t kShareOfList = 64;  // A batch has one list of its series.
  const std::size_t held = sizeof(RunResults::value_type) + 2 * sizeof(std::size_t);
  const std::size_t curves =
      sizeof(double) * total_length(*series_of(plan.measures, plan.recorded.size(), false)) + kShareOfList;
  const auto runs = static_cast<double>(count);
  // Loading holds a second copy of the numbers.
  return {count, runs * held + 2 * (runs * static_cast<double>(curves) + actions) /
                                   static_cast<double>(plan.shard.count)};
}

double bytes_for_jobs(const Study& study, double limit) {
  const Plan& plan = study.plan;
  const auto refuse = [&](const std::string& what, double bytes, const char* way_out) {
    throw InputError(fmt::format("{}: {} an estimated {}, past the memory limit of {}; {}, or raise --memory",
                                 study.file, what, format_bytes(bytes), format_bytes(limit), way_out));
  };
  const auto [runs, results] = held_results(study);
  if (results > limit) {
    refuse("the results of " + counted(runs, "run") + " need", results,
           "lower seeds, actions or points_per_decade");
  }
  std::set<decltype(packing_order(study, 0))> seen;
  for (std::size_t run = 0; run < plan.run_count(); run += plan.seeds.size()) {
    if (!plan.cell_of(run).valid() || !seen.insert(packing_order(study, run)).second) continue;
    const double bytes = results + job_bytes(study, {run});
    if (bytes > limit) {
      refuse("one run of " + VaryingFields(plan).describe(run / plan.seeds.size()) + " needs", bytes,
             "lower iterations or the delay");
    }
  }
  return limit - results;
}

}  // namespace nashlag
