#include <fmt/format.h>

#include <map>

#include "experiments/common/stopwatch.h"
#include "experiments/common/wording.h"
#include "experiments/run/jobs.h"
#include "experiments/store/run_log.h"
#include "experiments/summary/problems.h"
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

}  // namespace

void merge_shards(const std::vector<fs::path>& folders, const fs::path& out, std::size_t threads, bool report,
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

  Folder folder(out, listener);
  RunResults present;
  RunLog log(folder, results.plan, present, listener);
  log.append(pending_runs(results.plan, present), results.runs);
  log.close();
  const std::size_t runs = pending_runs(results.plan, {}).size();
  const Summary summary = write_outputs(
      folder, results, {.reused = runs, .threads = threads, .seconds = watch.seconds()}, report, listener);
  for (const auto& problems :
       {plan_problems(results.plan), failed_cells(results), learning_problems(results, summary)})
    listener.warn_of(problems);
  listener.tell(fmt::format("merged {} into {}", counted(runs, "run"), out.string()));
}

}  // namespace nashlag
