#include "experiments/run/jobs.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "core/simulation/layout.h"
#include "experiments/common/wording.h"
#include "experiments/plan/names.h"

namespace nashlag {
namespace {

/// The methods of a study, numbered so that those which agree in what `key_of` gives share a number.
template <class KeyOf>
std::vector<std::size_t> classes_of(const Study& study, const KeyOf& key_of) {
  std::map<decltype(key_of(MethodMix{})), std::size_t> numbers;
  for (const MethodChoice& method : study.methods) numbers.try_emplace(key_of(method.mix));
  std::size_t next = 0;
  for (auto& [key, number] : numbers) number = next++;
  std::vector<std::size_t> classes;
  for (const MethodChoice& method : study.methods) classes.push_back(numbers.at(key_of(method.mix)));
  return classes;
}

std::vector<FeedbackPolicy> policies_of(const MethodMix& mix) {
  std::vector<FeedbackPolicy> policies;
  for (const PlayerMethod& method : mix.methods) policies.push_back(method.settings.feedback);
  return policies;
}

/// Which runs go together.
class Packing {
 public:
  explicit Packing(const Study& study)
      : study_(study), kinds_(classes_of(study, kind_of)), policies_(classes_of(study, policies_of)) {}

  /// What the runs of a batch must share.
  auto kind(std::size_t run) const {
    const Cell& cell = study_.plan.cell_of(run);
    return std::tuple(cell.levels[kGame], kinds_[cell.levels[kMethod]],
                      study_.needs_one_seed(cell) ? study_.plan.seed_of(run) : 0);
  }

  /// It adds what a run's memory depends on. Lanes that agree in that also waste the least on each other.
  auto order(std::size_t run) const {
    const Cell& cell = study_.plan.cell_of(run);
    return std::tuple_cat(kind(run), std::tuple(study_.delays[cell.levels[kDelay]].delay.shared(),
                                                policies_[cell.levels[kMethod]], cell.levels[kDelay]));
  }

 private:
  const Study& study_;
  std::vector<std::size_t> kinds_, policies_;  ///< By method.
};

/// Of one run with its actions, in the largest game.
double action_bytes(const Plan& plan) {
  const std::size_t path = 2 * log_spaced(plan.recorded.back(), kPathPointsPerDecade).size();
  std::size_t most = 0;
  for (const GameNotes& game : plan.games) {
    const std::vector<std::size_t>& players = game.dimensions;
    const std::size_t coordinates = std::reduce(players.begin(), players.end());
    most = std::max(most, 2 * coordinates + 3 * players.size() + (players.size() <= 2 ? path : 0));
  }
  return static_cast<double>(most * sizeof(double) + sizeof(Learned));
}

/// What one stage holds while its tables are written.
double stage_bytes(const Plan& plan, std::size_t cells) {
  constexpr double kPerRun = sizeof(RunResults::Note) + 40;  // With its places in the lists of jobs.
  constexpr double kPerCell = 4000;                          // Its plan and its summary.
  constexpr double kPerSeed = 200;                           // The columns of a cell.
  const auto runs = static_cast<double>(cells * plan.seeds.size());
  const auto with_actions = static_cast<double>(plan.action_seeds);
  const auto numbers = static_cast<double>(total_length(*series_of(plan.measures, plan.recorded.size(), true)));
  const double stored = runs * (sizeof(RunResult) + sizeof(double) * numbers) +
                        static_cast<double>(cells) * with_actions * action_bytes(plan);
  constexpr double kCopiesOfStudy = 3;  // With those for the manifest and the report.
  return kCopiesOfStudy * sizeof(Value) * static_cast<double>(plan.study.count_of_values()) + kPerRun * runs +
         kPerCell * static_cast<double>(cells) + kPerSeed * static_cast<double>(plan.seeds.size()) +
         with_actions * action_bytes(plan) +
         std::min<double>(RunResults::kCacheBytes, stored / static_cast<double>(plan.shard.count));
}

}  // namespace

std::vector<Job> pack_jobs(const Study& study, std::vector<std::size_t> pending, std::size_t workers,
                           double bytes) {
  const Packing packing(study);
  std::stable_sort(pending.begin(), pending.end(),
                   [&](std::size_t a, std::size_t b) { return packing.order(a) < packing.order(b); });
  const std::size_t lanes = std::min(kLanes, (pending.size() + workers - 1) / workers);
  const auto kind = [&](std::size_t run) { return packing.kind(run); };
  std::vector<std::pair<double, Job>> weighed;
  for (auto next = pending.begin(); next != pending.end();) {
    Job job;
    for (auto at = next; at != pending.end() && job.size() < lanes && kind(*at) == kind(*next); ++at) {
      job.push_back(*at);
    }
    while (job.size() > 1 && job_bytes(study, job) > bytes) job.pop_back();
    if (job.size() < kLanes && is_quicker_apart(study.batch_of(job))) job.resize(1);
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
    const RunSpec& run = batch.runs[i];
    if (i == 0 || run.delay != batch.runs[i - 1].delay ||
        policies_of(*run.mix) != policies_of(*batch.runs[i - 1].mix))
      each = feedback_bytes(batch, run);
    bytes += each;
  }
  return bytes;
}

HeldResults held_results(const Study& study) {
  const Plan& plan = study.plan;
  const bool has_second_stage = study.question.tuned() && plan.shard.count == 1;
  const std::size_t cells = has_second_stage ? plan.most_cells() : plan.cells.size();
  HeldResults held{cells * plan.seeds.size(), stage_bytes(plan, cells)};
  if (has_second_stage) {
    const Plan fresh = likely_fresh_plan(plan, study.question.fresh_seeds);
    held.runs += fresh.run_count();
    held.bytes += stage_bytes(fresh, fresh.cells.size());
  }
  return held;
}

double bytes_for_jobs(const Study& study, double limit) {
  const Plan& plan = study.plan;
  const auto refuse = [&](const std::string& what, double bytes, const char* way_out) {
    throw InputError(fmt::format("{}: {} an estimated {}, past the memory limit of {}; {}, or raise --memory",
                                 study.file, what, format_bytes(bytes), format_bytes(limit), way_out));
  };
  const auto [runs, results] = held_results(study);
  if (results > limit) {
    refuse("the results of " + counted(runs, "run") + " need", results, "lower seeds or actions");
  }
  const Packing packing(study);
  std::set<decltype(packing.order(0))> seen;
  for (std::size_t run = 0; run < plan.run_count(); run += plan.seeds.size()) {
    if (!plan.cell_of(run).valid() || !seen.insert(packing.order(run)).second) continue;
    const double bytes = results + job_bytes(study, {run});
    if (bytes > limit) {
      refuse("one run of " + VaryingFields(plan).describe(run / plan.seeds.size()) + " needs", bytes,
             "lower iterations or the delay");
    }
  }
  return limit - results;
}

}  // namespace nashlag
