#include "experiments/summary/answer.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

TEST_CASE("the medians of an independent implementation are met within sampling error", "[long]") {
  // From bench/numba_peer.py at k = 100,000, over 32 seeds.
  const Numbers peer = {0.024, 0.026, 0.028, 0.028, 0.042, 0.16, 0.59, 0.60, 0.61, 0.62, 0.61, 0.59};
  const Results results = run_all(read_study(kGames / "../studies/paper.json", {"iterations=1e5"}, builtins()));
  for (std::size_t c = 0; c < peer.size(); ++c) {
    Numbers distances = final_values(results, c);
    const Spread spread = spread_of(distances);
    // Three standard errors of a difference of medians, and the rounding of the peer's figure.
    const double error = 1.25 * (spread.q90 - spread.q10) / 2.56 * std::sqrt(1.0 / 16 + 1.0 / 32);
    CAPTURE(c);
    CHECK(std::abs(spread.median - peer[c]) < 3 * error + (peer[c] < 0.1 ? 0.0005 : 0.005));
  }
}

TEST_CASE("the Cournot table of Ba, Lin, Zhang and Zhou is met within sampling error", "[long]") {
  const Study study = read_study(kGames / "../studies/published-cournot.json",
                                 {R"(vary={"game.seed": {"from": 0, "to": 19}})"}, builtins());
  const Results results = run_all(study);
  REQUIRE(study.question.claims.size() == 4);
  for (const Claim& claim : study.question.claims) {
    const Estimate difference = judge(claim, results).overall.estimate;
    CAPTURE(claim.says, difference.value);
    CHECK(difference.low < 0);
    CHECK(difference.high > 0);
  }
}

TEST_CASE("rpg converges on a game that is not monotone, and with the entropic mirror", "[long]") {
  const char* study =
      R"({"game": "log-quadratic.json", "iterations": 5e4, "seeds": 8, "methods": [{"type": "rpg", "step": {"scale": 10}}],
                          "delays": [{"type": "uniform", "max": 20}]})";
  CHECK(median_distance(run_all(study_of(study, {"start=-3"})), 0) < 0.01);
  const Results entropic =
      run_all(study_of(study, {"game=kelly4.json", "methods.0.mirror=entropic", "methods.0.radius.max=0.2"}));
  CHECK(median_distance(entropic, 0) < 0.1 * curve_spreads(entropic, 0, kDistance)[0].median);
}

TEST_CASE("rpg-tracking converges for players of one coordinate", "[long]") {
  CHECK(
      median_distance(
          run_all(study_of(
              R"({"game": "cournot10.json", "iterations": 5e4, "seeds": 8, "methods": [{"type": "rpg-tracking", "step": {"scale": 3}}]})")),
          0) < 0.03);
}

TEST_CASE("rpg-tracking ends five times nearer than rpg, each at its best of one grid", "[long]") {
  const Results results =
      run_all(study_of(R"({"game": "thermal20.json", "iterations": 1e5, "seeds": 4, "methods": [
    {"type": "rpg", "step": {"scale": [0.3, 1, 2, 5]}, "radius": {"scale": [1, 2]}},
    {"type": "rpg-tracking", "step": {"scale": [0.3, 1, 2, 5]}, "radius": {"scale": [1, 2]}}],
    "delays": [{"type": "power", "scale": 5, "exponent": 0.5}]})"));
  const std::vector<std::size_t> best = best_cells(results.plan, standings_of(summarise_cells(results, 1)))[0];
  CHECK(median_distance(results, best[0]) > 5 * median_distance(results, best[1]));
}

}  // namespace
}  // namespace nashlag::test
