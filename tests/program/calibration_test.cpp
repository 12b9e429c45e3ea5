// A method against its own twin, thousands of times: how often is a verdict false?
#include <random>

#include "experiments/summary/across_settings.h"
#include "experiments/summary/distributions.h"
#include "experiments/summary/quantity.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr std::size_t kTrials = 2000;
constexpr std::array kSeedCounts = {1, 2, 5, 6, 7, 8, 9, 16, 32, 64};

/// What a seed can give, each value as likely as any other.
struct Population {
  std::string name;
  Numbers values;
};

/// The final distances of real runs, a long tail, and runs of which a sixth get stuck far away.
const std::vector<Population>& populations() {
  static const std::vector<Population> all = [] {
    const Study study =
        study_of(kSmallStudy, {"iterations=300", "seeds=2000", "noise=0.01", R"(methods=[{"type": "rpg"}])",
                               R"(delays=[{"type": "uniform", "max": 10}])"});
    std::vector<Population> made = {
        {"runs", final_values(run_all(study), 0)}, {"log-normal", {}}, {"stuck", {}}};
    std::mt19937 random(1);
    std::lognormal_distribution<double> skewed;
    for (std::size_t i = 0; i < 6000; ++i) {
      made[1].values.push_back(skewed(random));
      made[2].values.push_back(made[0].values[i / 3] * (i % 6 == 0 ? 1000 : 1) *
                               (1 + 1e-6 * static_cast<double>(i)));
    }
    return made;
  }();
  return all;
}

Numbers drawn(const Population& population, std::size_t count, std::mt19937& random) {
  Numbers values(count);
  for (double& value : values) value = population.values[random() % population.values.size()];
  return values;
}

/// The share of intervals that lie wholly to one side of the truth.
double miss_rate(const Population& population, std::size_t seeds, const Quantity& quantity, bool paired,
                 double truth) {
  std::mt19937 random(seeds);
  const std::size_t trials = quantity.is_width() ? kTrials / 4 : kTrials;
  double misses = 0;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const Numbers top = drawn(population, seeds, random);
    const Estimate estimate = pooled({top}, {drawn(population, paired ? seeds : 0, random)}, quantity);
    misses += estimate.low > truth || estimate.high < truth ? 1 : 0;
  }
  return misses / static_cast<double>(trials);
}

/// 5%, and two standard errors of a count over 2,000 trials.
constexpr double kMostMisses = 0.06;

TEST_CASE("a method beats its twin at most 5% of the time, by any statistic and with any number of seeds") {
  for (const Population& population : populations()) {
    for (const std::size_t seeds : kSeedCounts) {
      for (const auto pooling :
           {Quantity::kMedian, Quantity::kMean, Quantity::kWidth, Quantity::kRelativeWidth}) {
        CAPTURE(population.name, seeds, pooling);
        const Quantity ratio{.cases = {}, .pooling = pooling};
        CHECK(miss_rate(population, seeds, ratio, true, 1) <= (seeds < 6 ? 0 : kMostMisses));
        if (!ratio.is_width())
          CHECK(miss_rate(population, seeds, {.cases = {}, .pooling = pooling, .subtracts = true}, true, 0) <=
                kMostMisses);
      }
    }
  }
}

TEST_CASE("the interval of one cell holds its true median, mean and width") {
  for (Population population : std::span(populations()).first(2)) {
    const Spread truth = spread_of(population.values);
    for (const std::size_t seeds : {6, 8, 16, 64}) {
      for (const auto& [statistic, value] : {std::pair(Quantity::kMedian, truth.median),
                                             {Quantity::kMean, truth.mean},
                                             {Quantity::kWidth, truth.q90 - truth.q10}}) {
        const Quantity::Pooling pooling = statistic;
        CAPTURE(population.name, seeds, pooling);
        CHECK(miss_rate(population, seeds, {.cases = {}, .pooling = pooling}, false, value) <= kMostMisses);
      }
    }
  }
}

TEST_CASE("the interval of a median leaves out 0 exactly where the sign test does, at 2.5% for each end") {
  for (std::size_t seeds = 6; seeds <= 64; ++seeds) {
    for (std::size_t below = 0; below <= seeds; ++below) {
      Numbers values(seeds, 100);
      std::fill_n(values.begin(), below, -1);
      const Estimate median = median_of(values);
      CAPTURE(seeds, below);
      CHECK((median.low > 0) == (chance_of_at_most(below, seeds) <= 0.025));
      CHECK((median.high < 0) == (chance_of_at_most(seeds - below, seeds) <= 0.025));
    }
  }
}

TEST_CASE("with 16 seeds, every statistic finds a factor of 10") {
  std::mt19937 random(2);
  for (const auto pooling : {Quantity::kMedian, Quantity::kMean, Quantity::kWidth}) {
    std::size_t found = 0;
    for (int trial = 0; trial < 100; ++trial) {
      Numbers top = drawn(populations()[0], 16, random);
      for (double& value : top) value *= 10;
      found += pooled({top}, {drawn(populations()[0], 16, random)}, {.cases = {}, .pooling = pooling}).low > 1
                   ? 1
                   : 0;
    }
    CAPTURE(pooling);
    CHECK(found >= 90);
  }
}

Results twin_results(const Plan& plan, std::mt19937& random) {
  Results results{plan, {}};
  for (const double value : drawn(populations()[0], plan.run_count(), random))
    results.runs.push_back(run_with_distances(Numbers(plan.recorded.size(), value)));
  return results;
}

Study twins(const std::string& claim, std::size_t seeds, const Words& more = {}) {
  return study_of(kSmallStudy, Words{"iterations=1", "seeds=" + std::to_string(seeds),
                                     R"(methods=[{"type": "rpg"}, {"type": "gold"}])",
                                     R"(delays=[{"type": "constant", "value": {"from": 1, "to": 12}}])",
                                     R"(claims=[{"says": "it", "measure": "distance", )" + claim + "}]"} +
                                   more);
}

TEST_CASE(
    "a claim about twins over many cases, or at their best cells, holds or fails at most 5% of the time") {
  const std::string pair = R"("of": {"method": "rpg"}, "over": {"method": "gold"}, "above": 1)";
  const std::vector<std::pair<std::string, Words>> claims = {
      {pair, {}},
      {pair + R"(, "statistic": "mean")", {}},
      {pair + R"(, "statistic": "max", "each": "method")", {}},
      {pair + R"(, "across": "geometric_mean")", {}},
      {R"("of": {"method": "rpg", "best": true}, "over": {"method": "gold"}, "below": 1)",
       {R"(delays=[{"type": "none"}])", R"(methods.0.step.scale={"from": 1, "to": 12})"}}};
  std::mt19937 random(3);
  for (const auto& claim : claims) {
    for (const std::size_t seeds : {2, 6, 9, 20}) {
      const Study study = twins(claim.first, seeds, claim.second);
      const bool is_max = study.question.claims[0].quantity.pooling == Quantity::kMax;
      double wrong = 0;
      for (int trial = 0; trial < 500; ++trial) {
        const Verdict verdict =
            judge(study.question.claims[0], twin_results(study.plan, random)).overall.verdict;
        // The largest ratio of twins is indeed above 1.
        wrong += verdict == Verdict::kFails || (verdict == Verdict::kHolds && !is_max) ? 1 : 0;
      }
      CAPTURE(claim.first, seeds);
      CHECK(wrong / 500 <= kMostMisses);
    }
  }
}

TEST_CASE("six twins are all tied, and each beats another half of the time, in 95% of studies") {
  const Study study = twins(
      R"("above": 0)", 16,
      {R"(methods=[{"type": "rpg"}, {"type": "gold"}, {"type": "omd"}, {"type": "rmd"}, {"type": "two-point"}, {"type": "rpg-tracking"}])",
       R"(delays=[{"type": "none"}, {"type": "constant", "value": 1}])"});
  std::mt19937 random(4);
  double parted = 0;
  double uneven = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Answer answer = answer_from(study.question, twin_results(study.plan, random), {}, 1);
    parted += std::ranges::any_of(answer.rankings[0].settings[0],
                                  [](const Placing& placing) { return placing.ties.size() < 5; })
                  ? 1
                  : 0;
    const Estimate chance = AcrossSettings(answer.grid.results, answer.rankings[0]).chance_to_beat(0, 1);
    uneven += chance.low < 0.5 && 0.5 < chance.high ? 0 : 1;
  }
  CHECK(parted / 500 <= kMostMisses);
  CHECK(uneven / 500 <= kMostMisses);
}

}  // namespace
}  // namespace nashlag::test
