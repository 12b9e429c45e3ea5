#include "experiments/store/run_log.h"

#include "experiments/store/record.h"
#include "experiments/summary/measures.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Every number of it is the run's own number, plus its place in the result.
RunResult numbered_result(const Plan& plan, std::size_t run, std::size_t coordinates) {
  RunResult result{.series = series_of(plan.measures, plan.recorded.size(), true)};
  for (std::size_t at = 0; at < total_length(*result.series); ++at)
    result.values.push_back(static_cast<double>(run + at));
  result.learned =
      std::make_shared<const Learned>(Learned{Numbers(coordinates, static_cast<double>(run)), {}, {}, {}});
  return result;
}

Plan plan_with_seeds(const std::string& seeds) {
  return study_of(kSmallStudy, {"seeds=" + seeds, "actions=true"}).plan;
}

TEST_CASE("runs come back from a log that is larger than the cache, in whatever order they finished") {
  const Sandbox box;
  const Plan plan = plan_with_seeds("70");
  // The first record is larger than a piece of the log.
  const auto coordinates = [&](std::size_t run) {
    return run == 0 ? 300'000 : RunResults::kCacheBytes / 7 / plan.run_count();
  };
  Folder folder(box.path("out"), nobody());
  RunLog log(folder, plan, nobody());
  for (std::size_t place = 0; place < plan.run_count(); ++place) {
    const std::size_t run = place < 100 ? place : 100 + place * 7 % (plan.run_count() - 100);
    if (run != 65) log.append(run, run == 66 ? RunResult{9} : numbered_result(plan, run, coordinates(run)));
  }
  const RunResults written = log.close();
  const RunResults loaded = load_runs(box.path("out"), plan, nobody());
  std::filesystem::remove_all(box.path("out"));
  for (const RunResults* runs : {&written, &loaded, &written}) {
    CHECK(pending_runs(plan, *runs) == std::vector<std::size_t>{65});
    CHECK((*runs)[66]->failed_at == 9);
    std::size_t run = 0;
    std::size_t right = 0;
    runs->visit(0, plan.run_count(), [&](const RunResult* result) {
      const auto number = static_cast<double>(run);
      if (healthy(result) && result->values[0] == number && result->learned->action.back() == number) ++right;
      ++run;
    });
    CHECK(right == plan.run_count() - 2);
  }
}

TEST_CASE("damage anywhere in a long log costs only the records that it touches") {
  const Sandbox box;
  const Plan plan = plan_with_seeds("20");
  std::string sound;
  for (std::size_t run = 0; run < plan.run_count(); ++run)
    append_record(plan.cell_of(run).key, plan.seed_of(run), numbered_result(plan, run, 2000), sound);
  const std::size_t size = sound.size() / plan.run_count();
  const std::size_t across_pieces = (1 << 20) / size;
  for (const std::size_t place : {0UL, 7UL, 39UL, 49UL, 51UL, size - 1}) {
    for (const std::size_t run : {0UL, across_pieces, plan.run_count() - 1}) {
      CAPTURE(place, run);
      std::string damaged = sound;
      damaged[run * size + place] ^= 0x40;
      box.write("out/nashlag-store/runs.log", damaged.insert(size, std::string(place == 7 ? 1'500'000 : 0, 0)));
      Folder folder(box.path("out"), nobody());
      const RunResults runs = RunLog(folder, plan, nobody()).close();
      CHECK(pending_runs(plan, runs) == std::vector{run});
      CHECK(runs[100]->values[0] == 100);
      CHECK((box.read("out/nashlag-store/runs.log") == std::string(sound).erase(run * size, size)));
    }
  }
}

TEST_CASE("a cell with too many seeds to hold at once gives each column whole") {
  Results results{plan_with_seeds("150000"), {}};
  for (std::size_t seed = 0; seed < results.plan.seeds.size(); ++seed)
    results.runs.push_back(seed == 3 ? RunResult{9} : RunResult{.values = {static_cast<double>(seed)}});
  std::size_t widest = 0;
  const auto fill = [&](const RunResult& run, std::size_t first, std::span<double> row) {
    widest = std::max(widest, row.size());
    for (double& entry : row) entry = run.values[0] + static_cast<double>(first++);
    return true;
  };
  Numbers fourths;
  for_each_column(results, 0, 15, fill, [&](std::size_t column, std::span<double> values) {
    CHECK(values.size() == 149999);
    fourths.push_back(values[3] - static_cast<double>(column));
  });
  CHECK(widest < 15);
  CHECK(fourths == Numbers(15, 4));
}

}  // namespace
}  // namespace nashlag::test
