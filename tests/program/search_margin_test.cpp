// A method against its own twin, which is searched in another way: how often is a verdict false?
#include "experiments/summary/quantity.h"
#include "experiments/summary/search_margins.h"
#include "experiments/sweep/sweep.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Each can reach the same best point. They differ in their axes, starts and limits.
constexpr const char* kSearchedTwins = R"({
  "game": {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4, 0.6], "capacity": 1},
  "iterations": 600, "points_per_decade": 1, "actions": false, "delays": [{"type": "uniform", "max": 10}],
  "methods": [
    {"type": "rpg"},
    {"type": "rpg", "label": "axis", "step": {"offset": {"search": [1000, 1000.001], "scale": "linear"}}},
    {"type": "rpg", "label": "start", "step": {"scale": [1e-3]}, "radius": {"scale": [1e-2]}},
    {"type": "rpg", "label": "limits", "step": {"scale": {"search": [1e-5, 1e4]}}}],
  "claims": [
    {"says": "{method} is nearer", "each": "method", "measure": "distance_tail", "of": {"method": {"not": "rpg"}},
     "over": {"method": "rpg"}, "below": 1},
    {"says": "{method} learns a nearer point", "each": "method", "measure": "base_distance", "of": {"method": {"not": "rpg"}},
     "over": {"method": "rpg"}, "below": 1},
    {"says": "{method} would lead by 2", "each": "method", "measure": "distance_tail", "of": {"method": {"not": "rpg"}},
     "over": {"method": "rpg"}, "below": 2}]})";

Answer twins_answer(std::size_t budget, std::size_t trial, const Words& more = {}) {
  const Sandbox box;
  const Words overrides = {fmt::format(R"(tune={{"budget": {}, "by": "distance_tail"}})", budget),
                           fmt::format(R"(seeds={{"from": {}, "to": {}}})", 100 * trial, 100 * trial + 3),
                           fmt::format("noise={}", trial % 2 == 0 ? 0 : 0.01)};
  return run_sweep(study_of(kSearchedTwins, overrides + more), {box.path("out"), {.threads = 1}, false, false},
                   nobody());
}

TEST_CASE("twins with other axes, starts and limits get a false verdict or rank at most 5% of the time",
          "[long]") {
  constexpr std::size_t kSearches = 10;
  double without_margins = 0;
  double wrong = 0;
  double parted = 0;
  for (const std::size_t budget : {12, 24, 60, 120}) {
    double leads = 0;
    for (std::size_t trial = 0; trial < kSearches; ++trial) {
      Answer answer = twins_answer(budget, trial);
      parted += std::ranges::any_of(answer.rankings[0].settings[0],
                                    [](const Placing& one) { return one.ties.size() < 3; })
                    ? 1
                    : 0;
      answer.fresh.value().results.margins.clear();
      for (std::size_t c = 0; c < 9; ++c) {
        const Verdict verdict = answer.verdicts[c].overall.verdict;
        (c < 6 ? wrong : leads) +=
            verdict == Verdict::kInconclusive || (c >= 6 && verdict == Verdict::kFails) ? 0 : 1;
        if (c < 6 &&
            judge(answer.question.claims[c], answer.judged().results).overall.verdict != Verdict::kInconclusive)
          ++without_margins;
      }
    }
    CAPTURE(budget);
    if (budget >= 60) CHECK(leads >= 0.9 * 3 * kSearches);
  }
  CHECK(wrong <= 0.05 * 4 * 6 * kSearches);
  CHECK(parted <= 0.05 * 4 * kSearches);
  CHECK(without_margins > 0.15 * 4 * 6 * kSearches);
}

TEST_CASE("a search that has not settled says what budget it needs, and that budget gives the verdict") {
  const Finding open = twins_answer(12, 0).verdicts[6].overall;
  CHECK(open.verdict == Verdict::kInconclusive);
  REQUIRE(open.budget_needed > 12);
  const Finding settled = twins_answer(open.budget_needed, 0).verdicts[6].overall;
  CHECK((settled.verdict == Verdict::kHolds && settled.budget_needed == 0));
}

TEST_CASE(
    "a claim on a measure that the search skips has a margin too, also from the store and on three ranks") {
  const Sandbox box;
  box.write("study.json", kSearchedTwins);
  const Words skipping = {
      "--set",
      R"(tune={"budget": 24, "skip": ["regret"]})",
      "--set",
      "seeds=4",
      "--set",
      R"(claims=[{"says": "it", "measure": "regret", "of": {"method": "axis"}, "minus": {"method": "rpg"}, "below": 0}])"};
  REQUIRE(box.run("out", skipping).status == 0);
  CsvRecord claim = box.csv("out/claims.csv").at(0);
  CHECK(claim["verdict"] == "inconclusive");
  CHECK(std::isfinite(std::stod(claim["high"]) - std::stod(claim["low"])));
  CHECK(box.manifest("out", "runs_reused") == 0);
  REQUIRE(box.call({"merge", "out", "--out", "opened", "--no-report"}).status == 0);
  CHECK((box.tables("opened") == box.tables("out")));
#ifdef NASHLAG_HAS_MPI
  REQUIRE(box.call(Sandbox::run_words("ranks", skipping + Words{"--threads", "1"}), kThreeRanks).status == 0);
  CHECK((box.tables("ranks") == box.tables("out")));
#endif
}

TEST_CASE("a short search in which no point learns gives no verdict against its method") {
  const Words idle = {
      R"(methods.3.step.scale={"search": [1e-9, 1e-6]})",
      R"(claims=[{"says": "it", "measure": "distance_tail", "of": {"method": "limits"}, "over": {"method": "rpg"}, "above": 1}])"};
  CHECK(twins_answer(40, 0, idle).verdicts[0].overall.verdict == Verdict::kInconclusive);
  CHECK(twins_answer(60, 0, idle).verdicts[0].overall.verdict == Verdict::kHolds);
}

}  // namespace
}  // namespace nashlag::test
