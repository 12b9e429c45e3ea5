#include "experiments/summary/cell_summary.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

TEST_CASE("quantiles interpolate between ranks, and pass over NaN") {
  Numbers values = {7, 1, NAN, 10, 4, 2};
  const Spread spread = spread_of(values);
  CHECK(largest_gap({static_cast<double>(spread.count), spread.q10, spread.median, spread.q90, spread.mean},
                    {5, 1.4, 4, 8.8, 4.8}) < 1e-14);
  CHECK(median_of({1, HUGE_VAL, HUGE_VAL, HUGE_VAL}).value == HUGE_VAL);
  CHECK(std::isnan(median_of({3}).low));
}

TEST_CASE("the interval of a median has the ranks of the sign test's tables") {
  for (const auto& [count, rank] : {std::pair(6, 1.0), {8, 1}, {9, 2}, {16, 4}, {20, 6}, {50, 18}, {100, 40}}) {
    Numbers values;
    while (std::ssize(values) < count) values.push_back(static_cast<double>(values.size() + 1));
    CHECK(median_of(values).low == rank);
    CHECK(median_of(values).high == count + 1 - rank);
  }
  CHECK(std::isnan(median_of({1, 2, 3, 4, 5}).high));
}

/// Seed s of cell c has the distance scales[c][s] / sqrt(k), or has failed where that is 0.
Results power_law_results(const std::vector<Numbers>& scales) {
  Results results{study_of(kSmallStudy, {"iterations=1e4", "methods.0.step.scale=[1,2]",
                                         R"(delays=[{"type": "none"}])", "targets=[0.1]"})
                      .plan,
                  {}};
  for (const Numbers& cell : scales) {
    for (const double scale : cell) {
      Numbers curve;
      for (const double k : results.plan.recorded) curve.push_back(scale / std::sqrt(k));
      results.runs.push_back(scale == 0 ? RunResult{9} : run_with_distances(curve));
    }
  }
  return results;
}

TEST_CASE("a cell's exponent, targets and pairs are those of known curves") {
  const Results results = power_law_results({{1, 1, 50, 50, 0}, {1, 2, 3, 4, 5}, {2, 4, 6, 8, 1}});
  const auto [summaries, comparisons, measure] = summarise(results, 1);
  CHECK(std::abs(summaries[0].exponent.value + 0.5) < 1e-12);
  CHECK(summaries[0].failed == 1);
  CHECK(summaries[0].targets[0].reached == 2);
  CHECK(summaries[0].targets[0].never == 3);
  CHECK(summaries[0].targets[0].iterations.value == HUGE_VAL);
  CHECK(summaries[1].targets[0].iterations.value == 1000);
  const Comparison pair = comparisons.at(0);
  CHECK(std::tuple(pair.first, pair.second, pair.pairs, pair.first_wins) == std::tuple(1, 2, 5, 4));
  CHECK(pair.ratio.value == 0.5);
}

}  // namespace
}  // namespace nashlag::test
