// The gap, the regret and the social cost against closed forms, worked out from a trace of every iteration.
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const Numbers kUnitCosts = {0.2, 0.4, 1.5};
constexpr const char* kMarketStudy = R"({
  "game": {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4, 1.5], "capacity": 1},
  "iterations": 600, "seeds": 2, "noise": 0.01, "cost_offset": 5, "methods": [{"type": "rpg", "step": {"scale": 5}}],
  "delays": [{"type": "uniform", "max": 9}],
  "measures": ["nash_gap", "base_nash_gap", "average_nash_gap", "regret", "social_cost"]})";

double market_cost(std::size_t i, Action x) { return x[i] * (kUnitCosts[i] - 2 + total_of(x)); }

/// Against the others' total, or its mean.
double least_market_cost(std::size_t i, double others) {
  const double best = std::clamp((2 - kUnitCosts[i] - others) / 2, 0.0, 1.0);
  return best * (kUnitCosts[i] - 2 + others + best);
}

Numbers market_regrets(std::span<const TraceStep> steps) {
  Numbers regrets;
  for (std::size_t i = 0; i < 3; ++i) {
    double paid = 0;
    double others = 0;
    for (const TraceStep& step : steps) {
      paid += market_cost(i, step.played) / static_cast<double>(steps.size());
      others += (total_of(step.played) - step.played[i]) / static_cast<double>(steps.size());
    }
    regrets.push_back(paid - least_market_cost(i, others));
  }
  return regrets;
}

Numbers market_gains(const Numbers& x) {
  const std::array<TraceStep, 1> only = {{{1, {}, {}, x, {}, {}, {}}}};
  return market_regrets(only);
}

void check_market_losses(const Study& study, double tolerance) {
  const RunResult run = *run_all(study).runs[1];
  const std::vector<TraceStep> steps = trace_of(study, {1});
  for (std::size_t point = 0; point < study.plan.recorded.size(); ++point) {
    const auto so_far = std::span(steps).first(study.plan.recorded[point]);
    const Numbers& played = so_far.back().played;
    const Numbers right = {total_of(market_gains(played)), total_of(market_gains(so_far.back().x)),
                           std::ranges::max(market_regrets(so_far)),
                           market_cost(0, played) + market_cost(1, played) + market_cost(2, played)};
    CAPTURE(so_far.size());
    CHECK(largest_gap({run.curve("nash_gap")[point], run.curve("base_nash_gap")[point],
                       run.curve("regret")[point], run.curve("social_cost")[point]},
                      right) < tolerance);
  }
  CHECK(std::abs(run.last("average_nash_gap") - total_of(market_gains(run.learned->average))) < tolerance);
  CHECK(largest_gap(run.learned->gaps, market_gains(run.learned->action)) < tolerance);
  CHECK(largest_gap(run.learned->regrets, market_regrets(steps)) < tolerance);
  CHECK(run.last("regret_error") == 0);
}

TEST_CASE("the losses in a market are those of its closed form, be it built in, typed or in C++") {
  Study study = study_of(kMarketStudy);
  check_market_losses(study, 1e-12);
  const std::string typed = R"json(game={"type": "formula", "players": 3, "constants": {"c": [0.2, 0.4, 1.5]},
      "sets": {"type": "box", "lower": [0], "upper": [1]}, "cost": "x[i] * (c[i] - 2 + sum(x))"})json";
  check_market_losses(study_of(kMarketStudy, {typed}), 1e-12);
  study.games[0].game = std::make_shared<OwnGame>(intervals(3, 0, 1), market_cost);
  study.games[0].paths.clear();
  check_market_losses(study, 1e-10);
}

TEST_CASE("the regret in a game that is not convex is that of a dense search, and can be negative") {
  const Study study = study_of(
      R"json({"game": {"type": "formula", "players": 2, "sets": {"type": "box", "lower": [-1], "upper": [1]},
      "cost": "sin(5 * x[i] + 3 * x[1 - i]**2) + 0.2 * abs(x[i] - x[1 - i])"}, "iterations": 300, "measures": ["regret"],
      "methods": [{"type": "rpg", "step": {"scale": 30}}], "start": "random"})json");
  const auto cost = [](double own, double other) {
    return std::sin(5 * own + 3 * other * other) + 0.2 * std::abs(own - other);
  };
  const std::vector<TraceStep> steps = trace_of(study);
  const Numbers found = run_all(study).runs[0]->learned->regrets;
  for (std::size_t i = 0; i < 2; ++i) {
    double regret = -HUGE_VAL;
    for (int place = -2000; place <= 2000; ++place) {
      double saving = 0;
      for (const TraceStep& step : steps)
        saving += cost(step.played[i], step.played[1 - i]) - cost(place / 2000.0, step.played[1 - i]);
      regret = std::max(regret, saving / 300);
    }
    CHECK((found[i] > regret - 1e-9 && found[i] < regret + 1e-4));
  }
  // Players who move together do better than any fixed action.
  const Study following = study_of(
      R"json({"game": {"type": "formula", "players": 2, "sets": {"type": "box", "lower": [0], "upper": [1]},
      "cost": "(x[i] - x[1 - i])**2 + 0.01 * x[i]"}, "iterations": 2000, "measures": ["regret"], "start": 1,
      "methods": [{"type": "first-order", "step": {"scale": 0.05, "exponent": 0}}]})json");
  CHECK(run_all(following).runs[0]->last("regret") < -0.01);
}

TEST_CASE("a mean over the run or its tail is exact while that is short, and in step with no period after") {
  const auto means = [](const std::string& iterations, const std::string& formula) {
    const std::string measures =
        fmt::format(R"(measures=["m_tail", {{"name": "m", "formula": "{}"}}, "m_overall"])", formula);
    const RunResult run = *run_all(study_of(kMarketStudy, {"iterations=" + iterations, measures})).runs[0];
    return Numbers{run.last("m_tail"), run.last("m_overall")};
  };
  CHECK(means("1000", "k") == Numbers{950.5, 500.5});
  CHECK(means("16000", "k") == Numbers{15200.5, 8000.5});
  CHECK(means("5", "k") == Numbers{5, 3});
  CHECK(largest_gap(means("1e5", "k / 1e5"), {0.95, 0.5}) < 1e-3);
  CHECK(std::abs(means("1e5", "1e5 / k")[1] / 12.0901 - 1) < 0.01);
  for (const int period : {2, 4, 10, 16, 64})
    CHECK(largest_gap(means("1024000", fmt::format("cos(6.283185307179586 * k / {})", period)), {0, 0}) < 0.1);
}

TEST_CASE("measuring losses changes no play, and no other measure") {
  const RunResult with =
      *run_all(study_of(kMarketStudy, {"iterations=9000", R"(measures.+="distance_tail")"})).runs[0];
  const RunResult without = *run_all(study_of(kMarketStudy, {"iterations=9000", "measures=null"})).runs[0];
  CHECK(with.learned->action == without.learned->action);
  CHECK(std::memcmp(with.values.data(), without.values.data(), without.values.size() * sizeof(double)) == 0);
}

}  // namespace
}  // namespace nashlag::test
