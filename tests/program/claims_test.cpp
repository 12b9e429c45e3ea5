#include "experiments/summary/across_settings.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// In `kSmallStudy`, cells 0 to 5 are rpg with step.scale 1, 2 and 3, and 6 and 7 are gold. Odd cells have the
/// delay 2k^0.5.
Study with_claim(const std::string& keys, const Words& more = {}) {
  return study_of(kSmallStudy, more + Words{R"(claims=[{"says": "it", )" + keys + "}]"});
}

/// As in "6/0 7/1".
std::string pairs_of(const std::string& keys, const Words& more = {}) {
  std::string text;
  const Study study = with_claim(R"("measure": "distance", "above": 1, )" + keys, more);
  for (const Case& one : study.question.claims.at(0).quantity.cases) {
    text += (text.empty() ? "" : " ") + std::to_string(one.cell);
    for (const std::size_t other : one.partners ? *one.partners : CellList())
      text += "/" + std::to_string(other);
  }
  return text;
}

/// Seed s of cell c stays at the distance values[c][s], or has failed where that is 0.
Results flat_results(const Plan& plan, const std::vector<Numbers>& values) {
  Results results{plan, {}};
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    for (const double value : values[c % values.size()]) {
      results.runs.push_back(value == 0 ? RunResult{9}
                                        : run_with_distances(Numbers(plan.recorded.size(), value)));
    }
  }
  return results;
}

Judgement judged(const std::string& keys, const std::vector<Numbers>& values, const Words& more = {}) {
  const Study study = with_claim(R"("measure": "distance", )" + keys,
                                 more + Words{"seeds=" + std::to_string(values[0].size())});
  return judge(study.question.claims.at(0), flat_results(study.plan, values));
}

Numbers ends_of(const Judgement& judgement) {
  const Estimate& estimate = judgement.overall.estimate;
  return {estimate.value, estimate.low, estimate.high};
}

TEST_CASE("across a geometric mean, the cases are averaged rather than the worst taken") {
  const std::vector<Numbers> values = {{1, 2, 2, 2, 2, 2, 4}, {8, 32, 32, 32, 32, 32, 64}};
  const Judgement mean = judged(R"("across": "geometric_mean", "below": 20)", values);
  CHECK(largest_gap(ends_of(mean), {8, std::sqrt(8), 16}) < 1e-12);
  CHECK(mean.overall.verdict == Verdict::kHolds);
  CHECK(ends_of(judged(R"("across": "worst", "below": 20, "of": {"method": "gold"})", values)) ==
        Numbers{32, 8, 64});
  check_holds(message_of<InputError>([&] { judged(R"("across": "mean", "below": 1)", values); }),
              {"claims.0.across", "geometric_mean"});
}

TEST_CASE("of selects by a value, a list or all but some") {
  CHECK(pairs_of(R"("of": {"method": "rpg", "step.scale": 2.0})") == "2 3");
  CHECK(pairs_of(R"("of": {"step.scale": [1, 3], "delay": {"not": "uniform 20"}})") == "1 5 7");
  CHECK(pairs_of(R"("of": {"delay.heterogeneous": false, "covered": false})") == "7");
  CHECK(pairs_of(R"("of": {"method": "rpg", "twin": {"method": "gold", "covered": true}})",
                 {R"(delays.0={"type": "none"})"}) == "0 2 4");
  CHECK(pairs_of(R"("of": {"method": "gold"})", {"methods.1.radius.scale=[1,50]"}) == "6 7");
}

TEST_CASE("over finds the cell that differs in its columns only") {
  CHECK(pairs_of(R"("of": {"method": "rpg"}, "over": {"method": "gold"})") == "0/6 1/7 2/6 3/7 4/6 5/7");
  CHECK(pairs_of(R"("of": {"method": "gold"}, "over": {"method": "rpg"})") == "6/0 7/1");
  CHECK(pairs_of(R"("of": {"method": "gold"}, "over": {"method": "rpg", "step.scale": 3})") == "6/4 7/5");
  CHECK(pairs_of(R"("of": {"method": "gold"}, "over": {"method": "rpg", "best": true})") == "6/0/2/4 7/1/3/5");
  CHECK(pairs_of(R"("of": {"step.scale": 3}, "over": {"step.scale": [1, 2]})") == "4/0 4/2 5/1 5/3");
  CHECK(pairs_of(R"("over": {"delay": "uniform 20"})") == "1/0 3/2 5/4 7/6");
  CHECK(pairs_of(R"("of": {"method": "gold", "game.slope": 2}, "over": {"game.slope": 1})",
                 {R"(vary={"game.slope": [1, 2]})"}) == "14/6 15/7");
  // Tuned cells come setting by setting, and pair whatever their parameters are.
  CHECK(pairs_of(R"("over": {"delay": "uniform 20"})", {"tune={}"}) == "2/0 3/1");
}

TEST_CASE("a bad claim is refused by its key") {
  const std::string sound = R"("measure": "distance", "above": 1, )";
  const std::vector<std::tuple<std::string, Words, Words>> cases = {
      {sound + R"("of": {"method": "rgp"})",
       {},
       {"study.json: claims.0.of.method", "selects no cell", "\"rpg\""}},
      {sound + R"("of": {"step.scale": [1, 4]})", {}, {"of.step.scale.1 = 4", "selects no cell"}},
      {sound + R"("of": {"method": "gold", "step.scale": 2})", {}, {"claims.0.of", "selects no cell"}},
      {sound + R"("of": {"method": "gold"})",
       {"methods.1.radius.scale=50"},
       {"no cell that can run", "radius"}},
      {sound + R"("of": {"metod": "rpg"})", {}, {"of.metod", "did you mean \"method\""}},
      {sound + R"("of": {"step.scale": 2})", {"tune={}"}, {"of.step.scale", "\"tune\" chooses"}},
      {sound + R"("of": {"method": "gold"}, "over": {"step.scale": 2})", {}, {"claims.0.over", "cell 6"}},
      {sound + R"("of": {"method": "gold"}, "over": {"method": "gold"})", {}, {"claims.0.over", "themselves"}},
      {sound + R"("over": {"method": "gold"})",
       {"methods.+.type=gold", "methods.2.radius.scale=0.5"},
       {"ambiguous"}},
      {sound + R"("below": 2)", {}, {"give one rule"}},
      {sound + R"("abov": 2)", {}, {"did you mean \"above\""}},
      {sound + R"("each": "gam")", {}, {"claims.0.each", "\"game\""}},
      {R"("measure": "distance")", {}, {"claims.0", "needs a rule"}},
      {R"("measure": "distanse", "above": 1)", {}, {"claims.0.measure", "did you mean \"distance\""}},
      {R"("measure": "iterations_to_0.5", "above": 1)", {}, {"\"targets\", [0.1, 0.01, 0.001]"}},
      {R"("equilibrium": [1], "below": 1)", {}, {"the game's 2 coordinates"}},
      {sound + R"("how": "so")", {"tune.seeds=0"}, {"tune.seeds = 0"}},
      {sound + R"("how": "so")", {"tune.by=speed"}, {"tune.by"}}};
  for (const auto& one : cases)
    check_holds(message_of<InputError>([&] { with_claim(std::get<0>(one), std::get<1>(one)); }),
                std::get<2>(one));
}

TEST_CASE("a claim that selects no cell exits 2 before any work, unless --set took its cells away") {
  const Sandbox box;
  const std::string claim =
      R"({"extends": "study.json", "claims": [{"says": "it", "measure": "distance", "above": 0, "of": {"method": )";
  box.write("bad.json", claim + R"("omd"}}]})");
  CHECK(box.call({"run", "bad.json", "--set", "seeds=2"}).status == 2);
  CHECK_FALSE(box.has("out"));
  box.write("good.json", claim + R"("gold"}}]})");
  const Outcome narrowed = box.call({"run", "good.json", "--no-report", "--set", "methods.1.type=omd"});
  CHECK(narrowed.status == 0);
  check_holds(narrowed.err, {"left out", "1 claim"});
  CHECK_FALSE(box.has("out/good/claims.csv"));
}

TEST_CASE("a verdict follows the whole interval") {
  const Rule above = {Rule::kAbove, 1};
  CHECK(verdict_on({2, 1.1, 3}, above) == Verdict::kHolds);
  CHECK(verdict_on({2, 0.9, 3}, above) == Verdict::kInconclusive);
  CHECK(verdict_on({0.5, 0.2, 1}, above) == Verdict::kFails);
  CHECK(verdict_on({.value = 2}, above) == Verdict::kInconclusive);
  CHECK(verdict_on({0, 0, 0}, {Rule::kAtMost, 0}) == Verdict::kHolds);
  CHECK(verdict_on({0, 0, 0}, {Rule::kBelow, 0}) == Verdict::kFails);
  CHECK(verdict_on({1, 0.1, 2}, {Rule::kContains, 0}) == Verdict::kFails);
  CHECK(verdict_on(worse_of({}, {2, 1.1, 3}, above), above) == Verdict::kInconclusive);
  CHECK(verdict_on(worse_of({}, {0.5, 0.2, 0.9}, above), above) == Verdict::kFails);
}

TEST_CASE("ratios are paired by seed, and the worst case decides") {
  // Among nine seeds, the ends for one case are the second from each side. For several, the better end moves
  // out.
  const Numbers base = {1, 1, 1, 10, 100, 1000, 1, 1, 10000};
  std::vector<Numbers> filled(8, Numbers(9, 0.5));
  filled[0] = filled[1] = base;
  filled[6] = {2, 2, 3, 30, 400, 5000, 5, 6, 70000};
  filled[7] = {0.5, 0.5, 2, 20, 300, 4000, 4, 4, 50000};
  const Judgement both = judged(R"("of": {"method": "gold"}, "over": {"method": "rpg"}, "above": 1)", filled);
  CHECK(ends_of(both) == Numbers{3, 0.5, 5});
  CHECK(both.overall.verdict == Verdict::kInconclusive);
  CHECK(both.overall.worst.cell == 7);
  CHECK(ends_of(judged(R"("of": {"cell": 0}, "under": {"method": "gold"}, "above": 1)", filled)) ==
        Numbers{4, 2, 6});
  CHECK(ends_of(judged(R"("of": {"method": "rpg", "best": true}, "below": 1)", filled)) ==
        Numbers{0.5, 0.5, 0.5});
  CHECK(ends_of(judged(R"("statistic": "max", "below": 1)", filled)) == Numbers{70000, 70000, 70000});
  const std::string widths = R"("of": {"cell": 1}, "over": {"delay": "uniform 20"}, "above": 1, "statistic": )";
  const std::vector<Numbers> doubled = {{1, 2, 3, 4, 5, 6}, {2, 4, 6, 8, 10, 12}};
  CHECK(std::abs(judged(widths + "\"width\"", doubled).overall.estimate.value - 2) < 1e-12);
  CHECK(std::abs(judged(widths + "\"relative_width\"", doubled).overall.estimate.value - 1) < 1e-12);
}

TEST_CASE("the statistic mean gives a mean, a mean difference or a ratio of means") {
  const std::vector<Numbers> values = {{10, 11, 12, 13, 14, 18}, {30, 31, 32, 33, 34, 35}};
  const std::string mean = R"("statistic": "mean", "above": 1, "of": {"cell": 1})";
  // Student's point for 5 degrees of freedom is 2.571, and the standard error is sqrt(3.5 / 6).
  const double margin = (2.571 + (2 * 2.571 * 2.571 + 1) / (2 * std::sqrt(6))) * std::sqrt(3.5 / 6);
  CHECK(largest_gap(ends_of(judged(mean, values)), {32.5, 32.5 - margin, 32.5 + margin}) < 1e-12);
  CHECK(judged(mean + R"(, "minus": {"delay": "uniform 20"})", values).overall.estimate.value == 19.5);
  const Judgement ratio = judged(mean + R"(, "over": {"delay": "uniform 20"})", values);
  CHECK(ratio.overall.estimate.value == 2.5);
  CHECK(ratio.overall.verdict == Verdict::kHolds);
}

TEST_CASE("too few seeds give no verdict, but the number that is needed") {
  const Sandbox box;
  const Outcome outcome =
      box.call({"run", (kFaults / "25-two-seeds.json").string(), "--out", "out", "--no-report"});
  check_holds(outcome.out, {"needs 6 seeds"});
  for (CsvRecord claim : box.csv("out/claims.csv"))
    CHECK(Words{claim["verdict"], claim["low"], claim["high"], claim["seeds_needed"]} ==
          Words{"inconclusive", "", "", "6"});
  // To fail in one of 8 cases takes 9 seeds, since 2^-9 < 0.025 / 8.
  CHECK(judged(R"("above": 1)", {Numbers(8, 0.5)}).overall.seeds_needed == 9);
  CHECK(judged(R"("above": 1)", {Numbers(9, 0.5)}).overall.verdict == Verdict::kFails);
  CHECK(judged(R"("below": 1)", {Numbers(6, 0.5)}).overall.verdict == Verdict::kHolds);
}

TEST_CASE("an infinite ratio is called so, and a target that is not reached is never") {
  const Sandbox box;
  const Outcome outcome = box.call(
      {"run", (kFaults / "24-ratio-never.json").string(), "--out", "out", "--no-report", "--set", "seeds=32"});
  check_holds(outcome.out, {"rpg is further  infinite"});
  CsvRecord claim = box.csv("out/claims.csv").at(0);
  CHECK(Words{claim["value"], claim["low"], claim["high"], claim["verdict"]} ==
        Words{"inf", "inf", "inf", "holds"});
  const Outcome slow =
      box.run("slow", {"--set", "iterations=10", "--set",
                       R"(claims=[{"says": "slow", "measure": "iterations_to_0.001", "above": 1}])"});
  check_holds(slow.out, {"slow   never"});
  CHECK(box.csv("slow/claims.csv").at(0)["value"].empty());
}

TEST_CASE("a ranking names its ties, and over many settings the chance to win and the profile") {
  const Study study =
      study_of(kSmallStudy, {"seeds=8", R"(methods=[{"type": "rpg"}, {"type": "gold"}, {"type": "omd"}])",
                             R"(vary={"game.slope": [1, 2]})", R"(delays=[{"type": "none"}])"});
  const Results results = flat_results(
      study.plan, {{1, 2, 3, 4, 5, 6, 7, 8}, {2, 1, 4, 3, 6, 5, 8, 9}, {10, 20, 30, 40, 50, 60, 70, 0}});
  const Answer answer = answer_from(study.question, results, {}, 1);
  const std::vector<Placing>& placings = answer.rankings[0].settings[0];
  CHECK(std::vector{placings[0].ties, placings[1].ties, placings[2].ties} ==
        std::vector<CellList>{{1}, {0}, {}});
  CHECK(answer.rankings[0].seeds_needed == 7);
  const AcrossSettings across(results, answer.rankings[0]);
  CHECK(across.chance_to_beat(0, 1).value == 33.5 / 64);
  CHECK(across.chance_to_beat(0, 2).value == 1);
  CHECK(across.chance_to_beat(0, 2).low < 0.7);
  CHECK(Numbers{across.share_within(0, 1).value, across.share_within(2, 5).value,
                across.share_within(2, 1e9).value} == Numbers{0.5, 0.25, 0.875});
}

TEST_CASE("a method that ranks first but loses on most seeds has no clear lead") {
  const Study study = study_of(kSmallStudy, {"seeds=15", R"(methods=[{"type": "rpg"}, {"type": "gold"}])",
                                             R"(delays=[{"type": "none"}])"});
  Numbers first(15);
  std::iota(first.begin(), first.end(), 1.0);
  Numbers second = first;
  for (double& value : second) value -= 0.1;
  const auto placings = [&] {
    return answer_from(study.question, flat_results(study.plan, {first, second}), {}, 1)
        .rankings[0]
        .settings[0];
  };
  CHECK(placings()[0].cell == 1);
  CHECK(placings()[0].ties.empty());
  // One lost seed is enough to turn the medians round.
  second[0] = 20;
  CHECK(placings()[0].cell == 0);
  CHECK(placings()[1].behind.high < 1);
  CHECK(std::vector{placings()[0].ties, placings()[1].ties} == std::vector<CellList>{{1}, {0}});
}

TEST_CASE("a claim does not hold on the strength of the runs that survive") {
  Numbers values(16, 0.1);
  values[0] = 0;
  CHECK(judged(R"("below": 1)", {values}).overall.verdict == Verdict::kHolds);
  std::fill_n(values.begin(), 8, 0);
  CHECK(judged(R"("below": 1)", {values}).overall.verdict == Verdict::kInconclusive);
}

TEST_CASE("a published mean is compared by Student's interval, and a published equilibrium directly") {
  const Judgement mean = judged(R"("of": {"cell": 0}, "published": {"mean": 1, "deviation": 0, "trials": 10})",
                                {{1, 2, 3, 4, 5, 6}});
  const double margin = 2.571 * std::sqrt(3.5 / 6);
  CHECK(largest_gap(ends_of(mean), {2.5, 2.5 - margin, 2.5 + margin}) < 1e-12);
  CHECK(mean.overall.verdict == Verdict::kFails);
  const Study study = with_claim(R"("equilibrium": [[0.7], [0.5]], "at_most": 0.01)");
  CHECK(std::abs(judge(study.question.claims[0], {study.plan, {}}).overall.estimate.value - 1.0 / 30) < 1e-10);
}

TEST_CASE("claims.csv counts the games on which a claim holds, and each splits it") {
  const Sandbox box;
  // A first-order run reaches the equilibrium unless its steps overshoot, as they do with the steep slope.
  box.write(
      "vary.json",
      R"({"extends": "study.json", "seeds": 8, "vary": {"game.slope": [1, 2, 50]}, "delays": [{"type": "none"}],
    "methods": [{"type": "first-order", "step": {"scale": 0.1, "exponent": 0}}],
    "claims": [{"says": "=it ends near", "measure": "distance", "below": 1e-6},
               {"says": "k^{0.5} at {game.slope}", "each": ["game.slope", "delay"], "measure": "distance", "below": 1e-6}]})");
  REQUIRE(box.call({"run", "vary.json", "--out", "out"}).status == 0);
  std::vector<CsvRecord> claims = box.csv("out/claims.csv");
  REQUIRE(claims.size() == 4);
  CHECK(Words{claims[0]["claim"], claims[0]["verdict"], claims[0]["games"], claims[0]["games_holding"],
              claims[0]["games_failing"]} == Words{"'=it ends near", "fails", "3", "2", "1"});
  CHECK(Words{claims[2]["claim"], claims[2]["verdict"]} == Words{"k^{0.5} at 2, delay=none", "holds"});
  CsvRecord last = box.csv("out/claims_by_game.csv").at(2);
  CHECK(Words{last["game.slope"], last["verdict"]} == Words{"50", "fails"});
  check_holds(box.read("out/report.html"), {"2 of 3", "1: cournot game.slope=50"});
}

TEST_CASE("7 wins of 8 are a tie, as the sign test says") {
  const Study study =
      study_of(kSmallStudy, {"iterations=300", R"(seeds={"from": 24, "to": 31})",
                             R"(delays=[{"type": "none"}])", R"(methods=[{"type": "rpg"}, {"type": "gold"}])"});
  const Answer answer = answer_from(study.question, run_all(study), {}, 1);
  CHECK(answer.grid.summary.comparisons.at(0).first_wins == 7);
  CHECK(answer.rankings.at(0).settings.at(0).at(0).ties == CellList{1});
}

}  // namespace
}  // namespace nashlag::test
