#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// One player on [0, 4] x [0, 4] with J = x_0^2 + x_1^2 / 2 - x_0 + x_1, and so a ball of radius 2 at (2, 2).
constexpr const char* kOnePlayer = R"({
  "game": {"type": "quadratic", "matrix": [[2, 0], [0, 1]], "offset": [-1, 1], "sets": [{"type": "box", "lower": [0, 0], "upper": [4, 4]}]},
  "iterations": 12, "start": [[3, 0.2]], "methods": [{"type": "rpg", "step": {"scale": 0.1, "offset": 0, "exponent": 0.5}}]})";

struct Pair {
  double a = 0;
  double b = 0;

  Pair operator+(const Pair& other) const { return {a + other.a, b + other.b}; }
  Pair operator-(const Pair& other) const { return {a - other.a, b - other.b}; }
  Pair operator*(double factor) const { return {a * factor, b * factor}; }
  double dot(const Pair& other) const { return a * other.a + b * other.b; }
  Pair clipped() const { return {std::clamp(a, 0.0, 4.0), std::clamp(b, 0.0, 4.0)}; }
  double cost() const { return a * a + b * b / 2 - a + b; }
};

/// The method's formulas in plain numbers. Each `Plain` starts at the study's start.
struct Plain {
  Pair x = {3, 0.2};
  Pair before = x;
  Pair played, last_played, estimate, guess, u;
  double k = 0;

  double step() const { return 0.1 / std::sqrt(k); }
  double radius(double exponent = 0.6) const { return std::pow(k + 10, -exponent); }
  void play_around(const Pair& lead, double delta) {
    played = lead * (1 - delta / 2) + (Pair{2, 2} + u * 2) * (delta / 2);
  }
  double residual() const { return k == 1 ? 0 : played.cost() - last_played.cost(); }
  void descend(const Pair& gradient) {
    before = std::exchange(x, (x - gradient * step()).clipped());
    estimate = gradient;
  }
  void residual_step(const Pair& lead) {
    play_around(lead, radius());
    descend(u * (2 / radius() * residual()));
  }
};

void check_steps(const std::string& method, const std::function<void(Plain&)>& iterate) {
  on_every_target([&] {
    Plain plain;
    for (const TraceStep& step : trace_of(study_of(kOnePlayer, {"methods.0.type=" + method}))) {
      CAPTURE(method, step.k);
      CHECK(largest_gap(step.x, {plain.x.a, plain.x.b}) < 1e-10);
      plain.k = step.k;
      plain.u = {step.direction[0], step.direction[1]};
      plain.last_played = plain.played;
      iterate(plain);
      CHECK(largest_gap(step.played, {plain.played.a, plain.played.b}) < 1e-10);
    }
    CHECK(plain.k == 12);
  });
}

TEST_CASE("the residual methods take the steps of their formulas") {
  check_steps("rpg", [](Plain& p) { p.residual_step(p.x); });
  check_steps("omd", [](Plain& p) { p.residual_step((p.x - p.estimate * p.step()).clipped()); });
  check_steps("rmd", [](Plain& p) { p.residual_step((p.x * 2 - p.before).clipped()); });
  check_steps("rpg-anchored", [](Plain& p) {
    p.play_around(p.x, p.radius());
    const double beta = p.k == 1 ? 0 : 2 / (p.k + 2);
    p.x = p.x * (1 - beta) + Pair{3, 0.2} * beta;
    p.descend(p.u * (2 / p.radius() * p.residual()));
  });
  check_steps("rpg-tracking", [](Plain& p) {
    p.play_around(p.x, p.radius());
    if (p.k == 1) return;
    const Pair change = p.played - p.last_played;
    const double error = p.residual() - p.guess.dot(change);
    p.descend(p.guess + p.u * (2 / p.radius() * error));
    p.guess = p.guess + change * (0.02 * error / std::max(change.dot(change), 2 * p.radius() * p.radius()));
  });
}

TEST_CASE("gold, two-point and first-order take the steps of their formulas") {
  check_steps("gold", [](Plain& p) {
    p.play_around(p.x, p.radius(0.35));
    p.descend(p.u * (2 / p.radius(0.35) * p.played.cost()));
  });
  check_steps("two-point", [](Plain& p) {
    p.play_around(p.x, p.radius());
    p.descend(p.u * (2 / p.radius() * (p.played.cost() - (p.played - p.u * p.radius()).cost())));
  });
  check_steps("first-order", [](Plain& p) {
    p.played = p.x;
    p.descend({2 * p.x.a - 1, p.x.b + 1});
  });
}

TEST_CASE("barrier takes the steps of its formula, solved by bisection") {
  check_steps("barrier", [](Plain& p) {
    const double q = p.step() * 0.05 * (p.k + 1);
    const auto root = [q](double x) { return std::sqrt(1 / (x * x) + 1 / ((4 - x) * (4 - x)) + q); };
    const auto slope = [q](double x) { return q * x - 1 / x + 1 / (4 - x); };
    p.played = p.x + Pair{p.u.a / root(p.x.a), p.u.b / root(p.x.b)};
    const auto next = [&](double x, double u) {
      Pair ends = {0, 4};
      for (int i = 0; i < 60; ++i) {
        const double y = (ends.a + ends.b) / 2;
        (p.step() * 2 * p.played.cost() * root(x) * u + slope(y) - slope(x) < 0 ? ends.a : ends.b) = y;
      }
      return ends.a;
    };
    p.x = {next(p.x.a, p.u.a), next(p.x.b, p.u.b)};
  });
}

TEST_CASE("the entropic mirror multiplies by exponentials, with a slack coordinate") {
  const std::vector<TraceStep> steps =
      trace_of(study_of(kOnePlayer, {R"(game.sets=[{"type": "simplex", "dimension": 2}])", "start=0.25",
                                     "methods.0.type=first-order", "methods.0.mirror=entropic"}));
  const Pair weights = {0.25 * std::exp(0.1 * 0.5), 0.25 * std::exp(-0.1 * 1.25)};
  const Pair expected = weights * (1 / (weights.a + weights.b + 0.5));
  CHECK(largest_gap(steps[1].x, {expected.a, expected.b}) < 1e-15);
}

TEST_CASE("a combination that makes no sense is an invalid cell that names both parts") {
  const auto note = [](const std::vector<std::string>& overrides) {
    return study_of(kOnePlayer, overrides).plan.cells[0].note;
  };
  check_holds(note({"methods.0.mirror=entropic"}), {"entropic", "box", "player 0"});
  check_holds(note({"methods.0.type=barrier", "game=kelly4.json", "start=0.1"}), {"barrier", "simplex"});
  check_holds(note({"methods.0.type=first-order", "noise=0.1"}), {"first-order", "noise"});
  check_holds(note({R"(methods.0.radius={"scale": 3, "exponent": 0})"}),
              {"player 0", "3", "2", "radius.scale", "radius.offset", "radius.max"});
}

TEST_CASE("Theorem 1 covers the paper's delays but the last, with exponents compared as decimals") {
  const Study paper = read_study(kGames / "../studies/paper.json", {}, builtins());
  for (std::size_t c = 0; c < 6; ++c) CHECK((paper.plan.cells[c].coverage == Coverage::kCovered) == (c < 5));
  const Study edge = study_of(
      kOnePlayer,
      {"methods.0.step.exponent=0.8", R"(delays=[{"type": "power", "scale": 1, "exponent": [0.59, 0.6]}])"});
  CHECK(edge.plan.cells[0].coverage == Coverage::kCovered);
  check_holds(edge.plan.cells[1].note, {"2 step exponent - delay exponent > 1"});
}

TEST_CASE("gold's theorem needs a strictly monotone game, and rpg's does not") {
  const auto cells = [](const std::string& game) {
    return study_of(R"({"iterations": 10, "methods": [{"type": "rpg"}, {"type": "gold"}]})", {"game=" + game})
        .plan.cells;
  };
  CHECK(cells("cournot10.json")[1].coverage == Coverage::kCovered);
  CHECK(cells("thermal20.json")[1].coverage == Coverage::kCovered);
  CHECK(cells("log-quadratic.json")[0].coverage == Coverage::kCovered);
  check_holds(cells("log-quadratic.json")[1].note, {"strictly monotone", "monotonicity fails between"});
}

TEST_CASE("gold's theorem needs equal delays and the Euclidean mirror") {
  const Study study = study_of(R"({"iterations": 10,
    "game": {"type": "quadratic", "matrix": [[2, 0, 1, 0], [0, 2, 0, 1], [1, 0, 2, 0], [0, 1, 0, 2]],
             "offset": [-1, -0.5, -0.7, -0.9], "sets": [{"type": "simplex", "dimension": 2}, {"type": "simplex", "dimension": 2}]},
    "methods": [{"type": "gold", "radius": {"scale": 0.3}}, {"type": "gold", "mirror": "entropic", "radius": {"scale": 0.3}}],
    "delays": [{"type": "constant", "value": 5}, {"type": "by-player", "each": [{"type": "constant", "value": 5}]},
               {"type": "uniform", "max": 5}, {"type": "power", "scale": 1, "exponent": 0.2, "heterogeneous": true},
               {"type": "by-player", "each": [{"type": "constant", "value": 5}, {"type": "none"}]}]})");
  REQUIRE(study.plan.cells.size() == 10);
  for (const Cell& cell : study.plan.cells) CHECK((cell.coverage == Coverage::kCovered) == (cell.number < 2));
}

}  // namespace
}  // namespace nashlag::test
