#include <numbers>

#include "tests/support/resuming.h"

namespace nashlag::test {
namespace {

/// J = x_0^2 + x_1^2 / 2 - x_0 + x_1 on [0, 4] x [0, 4]. A radius of 0.5 shrinks that set to [0.5, 3.5]^2.
std::vector<TraceStep> rival_steps(const std::string& method, const std::vector<std::string>& more = {}) {
  std::vector<std::string> overrides = {"methods.0.type=" + method};
  overrides.insert(overrides.end(), more.begin(), more.end());
  return trace_of(study_of(R"({"game": {"type": "quadratic", "matrix": [[2, 0], [0, 1]], "offset": [-1, 1],
      "sets": [{"type": "box", "lower": [0, 0], "upper": [4, 4]}]}, "iterations": 40, "start": [[3, 0.2]],
    "methods": [{"type": "rpg", "step": {"scale": 0.02, "exponent": 0}, "radius": {"scale": 0.5, "exponent": 0}}]})",
                           overrides));
}

TEST_CASE("spsa plays random signs to both sides, and steps along half their difference") {
  const std::vector<TraceStep> steps = rival_steps("spsa");
  const double c = 0.5 / std::numbers::sqrt2;
  double agreements = 0;
  for (std::size_t t = 0; t + 2 < steps.size(); t += 2) {
    for (std::size_t j = 0; j < 2; ++j) {
      const double sign = steps[t].direction[j] > 0 ? 1 : -1;
      const double centre = std::clamp(steps[t].x[j], 0.5, 3.5);
      const double slope = (steps[t].cost[0] - steps[t + 1].cost[0]) / (2 * c * sign);
      CHECK(largest_gap({steps[t].played[j], steps[t + 1].played[j], steps[t + 2].x[j]},
                        {centre + c * sign, centre - c * sign,
                         std::clamp(steps[t].x[j] - 0.02 * slope, 0.0, 4.0)}) < 1e-12);
    }
    agreements += steps[t].direction[0] == steps[t].direction[1] ? 1 : 0;
  }
  CHECK((agreements > 3 && agreements < 16));
}

TEST_CASE("extremum-seeking plays sines, and moves against the washed-out cost times each") {
  const std::vector<TraceStep> steps = rival_steps("extremum-seeking");
  const double a = 0.5 / std::numbers::sqrt2;
  for (std::size_t j = 0; j < 2; ++j) {
    const double omega = std::acos(steps[1].direction[j] / (2 * steps[0].direction[j]));
    double level = steps[0].cost[0];
    for (std::size_t t = 0; t + 1 < steps.size(); ++t) {
      const double sine = std::sin(omega * steps[t].k);
      const double next =
          std::clamp(steps[t].x[j] - 0.02 * 2 / a * (steps[t].cost[0] - level) * sine, 0.0, 4.0);
      CHECK(largest_gap({steps[t].played[j], steps[t + 1].x[j]},
                        {std::clamp(steps[t].x[j], 0.5, 3.5) + a * sine, next}) < 1e-10);
      level += 0.2 * (steps[t].cost[0] - level);
    }
  }
}

TEST_CASE("no frequency of extremum-seeking is another, or the sum of two, even after aliasing") {
  const std::vector<TraceStep> steps = trace_of(
      study_of(R"({"game": "thermal6.json", "iterations": 2, "methods": [{"type": "extremum-seeking"}]})"));
  Numbers omegas;
  for (std::size_t j = 0; j < steps[0].x.size(); ++j)
    omegas.push_back(std::acos(steps[1].direction[j] / (2 * steps[0].direction[j])));
  std::ranges::sort(omegas);
  for (std::size_t j = 1; j < omegas.size(); ++j) CHECK(omegas[j] - omegas[j - 1] > 0.02);
  CHECK(2 * omegas.front() > omegas.back());
  CHECK(2 * std::numbers::pi - 2 * omegas.back() > omegas.back());
}

TEST_CASE("gaussian plays the nearest action to a normal draw, and steps within the shrunk set") {
  const std::vector<TraceStep> steps =
      rival_steps("gaussian", {"iterations=4000", "methods.0.regularisation=0.3"});
  const double sigma = 0.5 / std::numbers::sqrt2;
  double gap = 0, squares = 0, fourths = 0;
  for (std::size_t t = 0; t + 1 < steps.size(); ++t) {
    for (std::size_t j = 0; j < 2; ++j) {
      const double x = steps[t].x[j];
      const double drawn = x + 0.5 * steps[t].direction[j];
      const double slope =
          steps[t].cost[0] * (drawn - x) / (sigma * sigma) + 0.3 * std::pow(steps[t].k, -0.125) * (x - 2);
      gap = std::max(gap, largest_gap({steps[t].played[j], steps[t + 1].x[j]},
                                      {std::clamp(drawn, 0.0, 4.0), std::clamp(x - 0.02 * slope, 0.5, 3.5)}));
      squares += std::pow((drawn - x) / sigma, 2) / 8000;
      fourths += std::pow((drawn - x) / sigma, 4) / 8000;
    }
  }
  CHECK(gap < 1e-12);
  CHECK(std::abs(squares - 1) < 0.07);
  CHECK(std::abs(fourths - 3) < 0.45);
}

TEST_CASE("the three rivals learn under delays, within equalities too") {
  for (const std::string method : {"spsa", "extremum-seeking", "gaussian"}) {
    CAPTURE(method);
    const Results results = run_all(study_of(
        kEqualitiesStudy,
        {"iterations=3e4", "seeds=3",
         R"(methods=[{"type": ")" + method +
             R"(", "step": {"scale": 3, "exponent": 0.9}, "radius": {"scale": 0.4, "exponent": 0.2}}])"}));
    CHECK(median_distance(results, 0) < 0.1);
  }
}

}  // namespace
}  // namespace nashlag::test
