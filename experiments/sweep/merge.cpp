#include <fmt/format.h>

#include <map>

#include "experiments/common/stopwatch.h"
#include "experiments/common/wording.h"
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

/// `dealt` is a shard's plan, which knows whose turn each run was.
void require_all_runs(const Results& results, const Plan& dealt) {
  std::map<std::size_t, std::size_t> lacking;
  for (const std::size_t run : pending_runs(results.plan, results.runs)) ++lacking[dealt.shard_of(run)];
  if (lacking.empty()) return;
  std::string message = "cannot merge: shards are missing or unfinished";
  for (const auto& [shard, runs] : lacking) {
    message += fmt::format("\n  shard {}/{}: {} missing", shard, dealt.shard.count, counted(runs, "run"));
  }
  throw InputError(message);
}

/// Adds those that the folder lacks. Returns how many runs the results have.
std::size_t store_runs(const Results& results, Folder& folder, Listener& listener) {
  RunResults present;
  RunLog log(folder, results.plan, present, listener);
  std::vector<std::size_t> lacking = pending_runs(results.plan, present);
  std::erase_if(lacking, [&](std::size_t run) { return !results.runs[run]; });
  log.append(lacking, results.runs);
  log.close();
  return pending_runs(results.plan, {}).size() - pending_runs(results.plan, results.runs).size();
}

}  // namespace

Answer merge_shards(const std::vector<fs::path>& folders, const fs::path& out, std::size_t threads, bool report,
                    Listener& listener) {
  const Stopwatch watch;
  const Plan first = load_plan(folders.front());
  Results results{first, {}};
  results.plan.shard = {};
  for (const fs::path& folder : folders) {
    if (&folder != folders.data()) require_same_study(first, folders.front(), load_plan(folder), folder);
    load_runs(folder, results.plan, results.runs, listener);
  }
  require_all_runs(results, first);

  Question question = stored_question(results.plan, folders.front());
  Folder folder(out, listener);
  require_room_for_tables(folder, question);
  std::size_t runs = store_runs(results, folder, listener);
  const auto gather_fresh = [&](const Plan& plan) {
    Results fresh{plan, {}};
    for (const fs::path& source : folders) load_runs(source, plan, fresh.runs, nobody());
    load_runs(out, plan, fresh.runs, nobody());
    runs += store_runs(fresh, folder, listener);
    return std::move(fresh.runs);
  };
  Answer answer = answer_from(std::move(question), std::move(results), gather_fresh, threads);
  write_outputs(folder, answer, {.reused = runs, .threads = threads, .seconds = watch.seconds()}, report,
                listener);
  listener.warn_of(all_problems(answer));
  if (!first.action_quota) listener.tell(missing_actions(first));
  listener.tell(fmt::format("merged {} into {}", counted(runs, "run"), out.string()));
  if (answer.awaits_second_stage()) listener.tell(second_stage_hint(answer.grid.results.plan, out));
  return answer;
}

}  // namespace nashlag
