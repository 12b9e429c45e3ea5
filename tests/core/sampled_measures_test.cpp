// Measures that rest on a sample of the iterations, against their values over a trace of them all.
#include <fmt/ranges.h>

#include <numbers>
#include <random>

#include "experiments/summary/quantity.h"
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const Numbers kFirmCosts = {0.2, 0.4, 0.6};
constexpr const char* kSampledStudy = R"({
  "game": {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4, 0.6], "capacity": 1},
  "iterations": 5e4, "methods": [{"type": "rpg"}], "points_per_decade": 1,
  "measures": ["regret", "nash_gap_tail", "nash_gap_overall", "social_cost_tail", "social_cost_overall"]})";

/// The intercept of the price.
struct Demand {
  std::string drift;
  std::function<double(std::uint32_t)> at;
};

Demand in_steps(const Numbers& values, std::uint32_t every) {
  return {fmt::format(R"([{{"key": "intercept", "type": "steps", "every": {}, "values": [{}]}}])", every,
                      fmt::join(values, ",")),
          [=](std::uint32_t k) { return values[(k - 1) / every % values.size()]; }};
}

/// Hourly prices, with so many spikes.
Demand spiky(std::size_t hours, std::size_t spikes, double wobble) {
  std::mt19937 random(spikes);
  Numbers values(hours);
  for (double& value : values) value = 2 + wobble * static_cast<double>(random() % 100) / 100;
  for (std::size_t s = 0; s < spikes; ++s) values[random() % hours] = 100;
  return in_steps(values, 10);
}

/// What a firm pays, less what its best action would against that total of the others.
double loss_of(double paid, double unit_cost, double price_without) {
  const double best = std::clamp((price_without - unit_cost) / 2, 0.0, 1.0);
  return paid - best * (unit_cost - price_without + best);
}

std::map<std::string, double> traced_measures(const Study& study, const Demand& demand) {
  std::map<std::string, double> right;
  const double iterations = study.plan.recorded.back();
  Numbers paid(3);
  Numbers prices(3);
  const std::vector<std::size_t> runs = {0};
  trace_batch(study.batch_of(runs), 0, [&](const TraceStep& step) {
    const double price = demand.at(step.k) - total_of(step.played);
    const double in_tail = step.k > 0.9 * iterations ? 10 : 0;
    for (std::size_t i = 0; i < 3; ++i) {
      const double cost = step.played[i] * (kFirmCosts[i] - price);
      const double gap = loss_of(cost, kFirmCosts[i], price + step.played[i]);
      paid[i] += cost / iterations;
      prices[i] += (price + step.played[i]) / iterations;
      right["nash_gap_overall"] += gap / iterations;
      right["nash_gap_tail"] += in_tail * gap / iterations;
      right["social_cost_overall"] += cost / iterations;
      right["social_cost_tail"] += in_tail * cost / iterations;
    }
  });
  right["regret"] = -HUGE_VAL;
  for (std::size_t i = 0; i < 3; ++i)
    right["regret"] = std::max(right["regret"], loss_of(paid[i], kFirmCosts[i], prices[i]));
  return right;
}

Study sampled_study(const std::string& method, const Demand& demand, std::vector<std::string> more = {}) {
  more.push_back(R"(methods=[{"type": ")" + method + "\"}]");
  if (!demand.drift.empty()) more.push_back("game.drift=" + demand.drift);
  return study_of(kSampledStudy, more);
}

const Demand kStill = {"", [](std::uint32_t) { return 2.0; }};

TEST_CASE("a sampled measure lies within its bounds 95% of the time, also where no number is random",
          "[long]") {
  const Demand wave = {R"([{"key": "intercept", "type": "sine", "mean": 2, "amplitude": 0.5, "period": 700}])",
                       [](std::uint32_t k) { return 2 + 0.5 * std::sin(2 * std::numbers::pi * k / 700); }};
  Numbers deviations;
  double misses = 0;
  std::size_t iterations = 40'000;
  for (const Demand& demand :
       {kStill, wave, in_steps({2, 2.5, 1.5}, 7000), spiky(4000, 4, 0.2), spiky(900, 30, 0)}) {
    for (const char* method : {"rpg", "robust", "orthogonal", "extremum-seeking", "first-order"}) {
      // The sample depends on the length.
      const Study study = sampled_study(method, demand, {fmt::format("iterations={}", iterations += 1010)});
      const Results results = run_all(study);
      for (const auto& [name, right] : traced_measures(study, demand)) {
        const Readings readings = readings_of({name, Measure::kFinal, name, 0, true}, results, 0);
        const double off = std::abs(readings.values[0] - right);
        CAPTURE(demand.drift.substr(0, 60), method, name, right, readings.values[0], readings.errors[0]);
        if (name.starts_with("social_cost")) CHECK((off < 1e-9 && readings.is_exact()));
        if (off < 1e-12 || readings.is_exact()) continue;
        deviations.push_back(off / readings.errors[0]);
        misses += off > readings.sampling_margin(0, Tails().low) ? 1 : 0;
        CHECK(deviations.back() < 6);
      }
    }
  }
  REQUIRE(deviations.size() > 60);
  CHECK(misses <= 0.05 * static_cast<double>(deviations.size()));
  // Half of all normal errors exceed 0.67 standard errors, so the stated ones are not idly large.
  CHECK(quantile_of(deviations, 0.5) > 0.3);
}

TEST_CASE("four price spikes in a year leave the regret its sign") {
  const Demand year = spiky(8760, 4, 0);
  const Study study = sampled_study("first-order", year, {"iterations=87600"});
  const double right = traced_measures(study, year).at("regret");
  CHECK(right < 0);
  CHECK(std::abs(run_all(study).runs[0]->last("regret") / right - 1) < 0.01);
}

TEST_CASE("seeds that all agree still get an interval that holds the true mean") {
  const Study study = sampled_study("robust", kStill, {"seeds=8", "iterations=2e5"});
  const Results results = run_all(study);
  for (const auto& [name, right] : traced_measures(study, kStill)) {
    for (const auto pooling : {Quantity::kMedian, Quantity::kMean, Quantity::kMax}) {
      const Estimate estimate =
          estimate_of({0}, {.cases = {}, .pooling = pooling}, {name, Measure::kFinal, name, 0, true}, results);
      CAPTURE(name, right, estimate.low, estimate.high);
      CHECK((estimate.low - 1e-10 <= right && right <= estimate.high + 1e-10));
      if (name != "nash_gap_tail") CHECK(estimate.high - estimate.low < 0.2 * std::abs(right));
    }
  }
}

}  // namespace
}  // namespace nashlag::test
