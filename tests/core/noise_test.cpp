#include <numbers>

#include "tests/support/resuming.h"

namespace nashlag::test {
namespace {

/// Each player's cost stays at -6.
constexpr const char* kStillPlay =
    R"({"game": {"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 1, 1],
  "capacity": 8}, "iterations": 7000, "start": 2, "noise": 0.5, "cost_offset": 100, "methods": [{"type": "fixed"}]})";

Numbers errors_under(const std::string& law) {
  Numbers errors;
  for (const TraceStep& step : trace_of(study_of(kStillPlay, {"noise_law=" + law}))) {
    for (const double cost : step.cost) errors.push_back((cost - 94) / 0.5);
  }
  return errors;
}

/// Kolmogorov's statistic, times the root of the sample's size. It exceeds 1.95 once in 1000 samples.
template <class Law>
double misfit(Numbers sample, const Law& share_below) {
  std::ranges::sort(sample);
  const auto size = static_cast<double>(sample.size());
  double largest = 0;
  for (std::size_t j = 0; j < sample.size(); ++j)
    largest = std::max(largest, std::abs(share_below(sample[j]) - static_cast<double>(j) / size));
  return largest * std::sqrt(size);
}

TEST_CASE("each law of noise has its distribution") {
  const auto normal = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  const auto cauchy = [](double t) { return 0.5 + std::atan(t) / std::numbers::pi; };
  const auto three = [&](double t) {
    const double s = t / std::numbers::sqrt3;
    return cauchy(s) + s / (1 + s * s) / std::numbers::pi;
  };
  const Numbers gaussian = errors_under(R"({"type": "gaussian"})");
  CHECK(misfit(gaussian, normal) < 1.95);
  CHECK(misfit(gaussian, three) > 1.95);
  CHECK(misfit(errors_under(R"({"type": "student", "degrees": 1})"), cauchy) < 1.95);
  CHECK(misfit(errors_under(R"({"type": "student", "degrees": 3})"), three) < 1.95);
  CHECK(largest_gap(errors_under(R"({"type": "student", "degrees": 1e15})"), gaussian) < 1e-9);
  Numbers relative = errors_under(R"({"type": "relative"})");
  for (double& error : relative) error /= -6;
  CHECK(largest_gap(relative, gaussian) < 1e-12);
}

TEST_CASE("noise in spreads follows each player's own cost") {
  // A uniform number on [0, 1] has the standard deviation 1 / sqrt(12).
  const std::vector<std::string> game = {"start=0", "iterations=20", "cost_offset=0",
                                         R"(game={"type": "formula", "players": 2,
    "sets": {"type": "box", "lower": [0], "upper": [1]}, "cost": "(1 + 999 * i) * x[i]"})"};
  std::vector<std::string> scaled = game;
  scaled.emplace_back("noise_unit=spread");
  const Study plain = study_of(kStillPlay, game);
  const Study in_spreads = study_of(kStillPlay, scaled);
  CHECK(plain.plan.cells[0].key != in_spreads.plan.cells[0].key);
  for (const std::size_t i : {0, 1}) {
    const double spread = trace_of(in_spreads).back().cost[i] / trace_of(plain).back().cost[i];
    CHECK(std::abs(spread * std::sqrt(12) / (i == 0 ? 1 : 1000) - 1) < 0.1);
  }
  check_holds(refusal_of(kStillPlay, {"noise_unit=spread", "noise_law.type=relative"}),
              {"noise_law.type", "noise_unit"});
  check_holds(refusal_of(kStillPlay, {"noise_unit=percent"}), {"noise_unit", "spread"});
}

TEST_CASE("laws of noise make cells, which may share a batch") {
  const Study study = study_of(
      kStillPlay,
      {"iterations=60", "methods.0.type=two-point",
       R"(noise_law=[{"type": "gaussian"}, {"type": "student", "degrees": [2, 5]}, {"type": "relative"}])"});
  REQUIRE(study.plan.cells.size() == 4);
  CHECK(study.plan.field(study.plan.cells[2], "noise_law.degrees") == "5");
  CHECK(study.plan.cells[0].key ==
        study_of(kStillPlay, {"iterations=60", "methods.0.type=two-point"}).plan.cells[0].key);
  CHECK(study.plan.cells[1].key != study.plan.cells[2].key);
  check_repeatable(study);
  check_holds(refusal_of(kStillPlay, {"noise_law.type=student"}), {"noise_law", "degrees"});
  check_holds(refusal_of(kStillPlay, {"noise_law.type=cauchy"}), {"noise_law.type", "student"});
}

}  // namespace
}  // namespace nashlag::test
