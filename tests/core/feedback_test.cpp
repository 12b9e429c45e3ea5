#include "core/random/streams.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Study delay_study(const std::string& delay, const std::string& iterations) {
  return study_of(R"({"game": "cournot10.json", "methods": [{"type": "rpg"}]})",
                  {"delays=[" + delay + "]", "iterations=" + iterations});
}

Numbers delays_of(const std::string& delay, const std::string& iterations) {
  Numbers delays;
  for (const TraceStep& step : trace_of(delay_study(delay, iterations)))
    delays.insert(delays.end(), step.delay.begin(), step.delay.end());
  return delays;
}

double share_above(const Numbers& delays, double level) {
  return static_cast<double>(std::count_if(delays.begin(), delays.end(), [=](double d) { return d > level; })) /
         static_cast<double>(delays.size());
}

TEST_CASE("delays follow their laws") {
  CHECK(delays_of(R"({"type": "power", "scale": 5, "exponent": 0.5})", "49").back() == 35);
  CHECK(std::abs(share_above(delays_of(R"({"type": "uniform", "max": 10})", "3000"), 7.5) - 0.25) < 0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "geometric", "mean": 3})", "3000"), 1) - 0.5625) < 0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "pareto", "scale": 2, "shape": 0.5})", "3000"), 30) - 0.25) <
        0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "measured", "values": [9, 1, 1, 1]})", "3000"), 8) - 0.25) <
        0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "none", "loss": 0.3})", "3000"), 1e300) - 0.3) < 0.01);
}

TEST_CASE("Lemma 3 holds on random delays, and the run's statistics are those of its trace") {
  Sequence random(7, Purpose::kInstance);
  for (int trial = 0; trial < 30; ++trial) {
    const double scale = random.uniform(0, 40);
    const double exponent = trial % 2 == 0 ? 0 : random.uniform(0, 0.7);
    const Study study =
        delay_study(fmt::format(R"({{"type": "power", "scale": {}, "exponent": {}, "heterogeneous": {}}})",
                                scale, exponent, trial % 4 != 1),
                    "3000");
    const auto bound = [&](double k) { return std::ceil(scale * std::pow(k, exponent)); };
    Numbers idle(10);
    double excess = -HUGE_VAL;
    double overdue = -HUGE_VAL;
    double ages = 0;
    double applied = 0;
    for (const TraceStep& step : trace_of(study)) {
      for (std::size_t i = 0; i < idle.size(); ++i) {
        if (step.used[i] == 0) {
          excess = std::max(excess, ++idle[i] - bound(step.k) - 1);
          continue;
        }
        overdue = std::max(overdue, step.k - step.used[i] - bound(step.used[i]));
        ages += step.k - step.used[i];
        ++applied;
      }
    }
    CAPTURE(trial);
    CHECK(excess <= 0);
    CHECK(overdue <= 0);
    const auto statistics = run_batch(study.batch_of(std::vector<std::size_t>{0}))[0].statistics;
    CHECK(largest_gap(
              {statistics[kIdleExcess], statistics[kOverdue], statistics[kStaleness], statistics[kIdleShare]},
              {excess, overdue, ages / applied, 1 - applied / 30'000}) < 1e-9);
  }
}

TEST_CASE("room for feedback follows what is in flight, whatever the horizon or the loss") {
  const auto bytes = [](const std::string& delay, const std::string& iterations) {
    const Study study = delay_study(delay, iterations);
    const Batch batch = study.batch_of(std::vector<std::size_t>{0});
    return feedback_bytes(batch, batch.runs[0]);
  };
  for (const std::string delay :
       {R"({"type": "uniform", "max": 1000, "loss": 0.5})", R"({"type": "constant", "value": 50})"}) {
    CHECK(bytes(delay, "1e9") == bytes(delay, "1e5"));
  }
  CHECK(bytes(R"({"type": "constant", "value": 1e15})", "1e9") < 1e4);
}

}  // namespace
}  // namespace nashlag::test
