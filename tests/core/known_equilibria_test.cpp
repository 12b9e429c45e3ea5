// Which equilibria a run is measured against, in games that have several.
#include "tests/support/field_games.h"

namespace nashlag::test {
namespace {

/// With u = 0.9 it has one equilibrium. With u = 0 it has three: 0, and both players at either end of this.
constexpr double kHerd = 0.957504024077269;
constexpr const char* kHerding = R"json({
  "game": {"type": "formula", "players": 2, "constants": {"u": 0}, "sets": {"type": "box", "lower": [-2], "upper": [2]},
           "cost": "0.5 * x[i]**2 - x[i] * (tanh(2 * x[1 - i]) + max(u, 0))"},
  "start": -1.8, "iterations": 2000, "seeds": 3, "methods": [{"type": "first-order", "step": {"scale": 0.02, "exponent": 0}}],
  "measures": ["nash_gap", "regret", "distance_tail"]})json";
const std::string kPullFades =
    R"(game.drift=[{"key": "constants.u", "type": "linear", "from": 0.9, "to": -180}])";

TEST_CASE("a run that sits on an equilibrium which has appeared under drift is measured from it") {
  for (const std::string limits : {"[]", R"(["sum(x) <= 1"])"}) {
    const Study study = study_of(kHerding, {kPullFades, "game.shared=" + limits});
    REQUIRE(study.games[0].solution.equilibria.size() == 1);
    const RunResult run = *run_all(study).runs[0];
    for (std::size_t point = 0; point < study.plan.recorded.size(); ++point) {
      CAPTURE(limits, study.plan.recorded[point]);
      if (study.plan.recorded[point] > 800)
        CHECK(run.curve("distance")[point] + run.curve("nash_gap")[point] < 1e-4);
    }
    CHECK(run.last("distance_tail") < 1e-8);
    CHECK(largest_gap(run.learned->reference, {-kHerd, -kHerd}) < 1e-9);
  }
}

TEST_CASE("what one run finds under drift changes no other run") {
  const Study study = study_of(kHerding, {kPullFades, "start=random", "seeds=8", "iterations=400"});
  const Results together = run_all(study);
  std::set<bool> signs;
  for (std::size_t run = 0; run < 8; ++run) {
    CHECK((bytes_of(run_batch(study.batch_of(std::vector{run}))[0]) == bytes_of(*together.runs[run])));
    signs.insert(together.runs[run]->learned->reference[0] > 0);
  }
  CHECK(signs.size() == 2);
}

TEST_CASE("the limits are charged at the prices of the nearest equilibrium") {
  for (const auto& [start, end] : {std::pair("0.4", 0.5), {"-0.9", -kHerd}}) {
    const RunResult run = *run_all(study_of(kHerding, {R"(game.shared=["sum(x) <= 1"])",
                                                       std::string("start=") + start, "iterations=4000"}))
                               .runs[0];
    CAPTURE(start);
    CHECK(largest_gap(run.learned->action, {end, end}) < 1e-5);
    CHECK(run.last("nash_gap") + run.last("residual") < 1e-5);
    CHECK(std::abs(run.last("regret")) < 2e-3);
  }
}

TEST_CASE("two isolated equilibria that are close together are no continuum") {
  const Solution solution = solution_of(R"({"type": "finite", "payoffs": [
    [[[[46, 13], [86, 8]], [[29, 77], [5, 38]]], [[[73, 14], [98, 54]], [[17, 29], [48, 4]]]],
    [[[[48, 41], [36, 82]], [[84, 70], [87, 98]]], [[[66, 47], [63, 96]], [[70, 38], [89, 48]]]],
    [[[[10, 74], [43, 45]], [[12, 16], [88, 71]]], [[[36, 91], [90, 35]], [[35, 41], [98, 30]]]],
    [[[[93, 68], [89, 49]], [[21, 22], [39, 89]]], [[[97, 1], [69, 83]], [[47, 86], [34, 9]]]]]})");
  CHECK(solution.equilibria.size() == 7);
  CHECK_FALSE(solution.continuum);
}

}  // namespace
}  // namespace nashlag::test
