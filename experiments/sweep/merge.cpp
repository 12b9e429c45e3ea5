#include <fmt/format.h>

#include <map>

#include "experiments/common/stopwatch.h"
#include "experiments/common/wording.h"
#include "experiments/store/log_scan.h"
#include "experiments/store/run_log.h"
#include "experiments/summary/actions.h"
#include "experiments/summary/problems.h"
#include "experiments/summary/tables.h"
#include "experiments/sweep/outputs.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

void require_same_study(const Plan& first, const fs::path& first_folder, const Plan& other,
                        const fs::path& folder) {
  std::string difference = other.fingerprint() == first.fingerprint() ? "" : "the program that ran them";
  for (const Plan* plan : {&first, &other}) {
    for (const std::string& key : plan->study.keys) {
      const Value* ours = first.study.find(key);
      const Value* theirs = other.study.find(key);
      if (ours == nullptr || theirs == nullptr || digest_of(*ours) != digest_of(*theirs)) difference = key;
    }
  }
  if (difference.empty()) return;
  throw InputError(fmt::format("{} and {} are shards of different studies: they differ in {}",
                               first_folder.string(), folder.string(), difference));
}

/// `plan` is a shard's, which knows whose turn each run was.
void require_all_runs(const Plan& plan, const std::vector<bool>& found) {
  std::map<std::size_t, std::size_t> lacking;
  for (std::size_t run = 0; run < found.size(); ++run) {
    if (!found[run] && plan.cell_of(run).valid()) ++lacking[plan.shard_of(run)];
  }
  if (lacking.empty()) return;
  std::string message = "cannot merge: shards are missing or unfinished";
  for (const auto& [shard, runs] : lacking) {
    message += fmt::format("\n  shard {}/{}: {} missing", shard, plan.shard.count, counted(runs, "run"));
  }
  throw InputError(message);
}

/// Copies to `folder` those runs of the plan that it lacks and the shards have.
RunResults gather_runs(const Plan& plan, const std::vector<fs::path>& shards, Folder& folder,
                       Listener& listener) {
  RunLog log(folder, plan, listener);
  const auto copy = [&](std::size_t run, const RunResult& result, const ByteRange& /*record*/) {
    const bool threw = log.runs().notes()[run].failure == Failure::kException;
    if (!log.runs().has(run) || (threw && result.failure != Failure::kException)) log.append(run, result);
  };
  for (const fs::path& shard : shards) {
    if (!fs::equivalent(shard, folder.path())) scan_log(log_of(shard), plan, copy, nobody());
  }
  return log.close();
}

/// Throws `InputError` unless the folders hold all of one study.
Plan plan_of_shards(const std::vector<fs::path>& folders, Listener& listener) {
  Plan plan = load_plan(folders.front());
  std::vector<bool> found(plan.run_count());
  const auto mark = [&](std::size_t run, const RunResult& /*result*/, const ByteRange& /*record*/) {
    found[run] = true;
  };
  for (const fs::path& folder : folders) {
    if (&folder != folders.data()) require_same_study(plan, folders.front(), load_plan(folder), folder);
    scan_log(log_of(folder), plan, mark, listener);
  }
  require_all_runs(plan, found);
  plan.shard = {};
  return plan;
}

}  // namespace

Answer merge_shards(const std::vector<fs::path>& folders, const fs::path& out, std::size_t threads, bool report,
                    Listener& listener) {
  const Stopwatch watch;
  Results results{plan_of_shards(folders, listener), {}};
  Question question = stored_question(results.plan, folders.front());
  Folder folder(out, listener);
  require_room_for_tables(folder, question);
  std::size_t runs = 0;
  const auto gather = [&](const Plan& plan) {
    RunResults gathered = gather_runs(plan, folders, folder, listener);
    runs += pending_runs(plan, {}).size() - pending_runs(plan, gathered).size();
    return gathered;
  };
  results.runs = gather(results.plan);
  Answer answer = answer_from(std::move(question), std::move(results), gather, threads);
  const Plan& plan = answer.grid.results.plan;
  write_outputs(folder, answer, {.reused = runs, .threads = threads, .seconds = watch.seconds()}, report,
                listener);
  listener.warn_of(all_problems(answer));
  if (!plan.action_quota) listener.tell(missing_actions(plan));
  listener.tell(fmt::format("merged {} into {}", counted(runs, "run"), out.string()));
  if (answer.awaits_second_stage()) listener.tell(second_stage_hint(plan, out));
  return answer;
}

}  // namespace nashlag
