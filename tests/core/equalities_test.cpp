#include <numeric>

#include "core/math/lane_access.h"
#include "core/random/streams.h"
#include "core/sets/halfspaces.h"
#include "core/solver/audit.h"
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// A random box, and equalities that hold at a point inside it.
struct CutBox {
  CutBox(Sequence& random, std::size_t n, std::size_t cuts) : faces{.dimension = n} {
    Numbers inside;
    for (std::size_t j = 0; j < n; ++j) {
      inside.push_back(random.uniform(-3, 3));
      lower.push_back(inside[j] - random.uniform(0.1, 2));
      upper.push_back(inside[j] + random.uniform(0.1, 2));
      Numbers axis(n);
      axis[j] = 1;
      add_band(axis, lower[j], upper[j]);
    }
    for (std::size_t cut = 0; cut < cuts; ++cut) {
      Numbers row(n);
      for (std::size_t j = 0; j < n; ++j) row[j] = j != cut && random.below(3) == 0 ? 0 : random.uniform(-2, 2);
      const double value = std::inner_product(row.begin(), row.end(), inside.begin(), 0.0);
      add_band(row, value, value);
      equalities.rows.push_back(row);
      equalities.values.push_back(value);
    }
  }

  void add_band(Numbers row, double low, double high) {
    faces.add(row, high);
    for (double& entry : row) entry = -entry;
    faces.add(row, -low);
  }

  Numbers lower, upper;
  Equalities equalities;
  Halfspaces faces;  ///< With each equality as two inequalities.
};

TEST_CASE("a box with equalities projects as its inequalities do, and draws points strictly inside") {
  Sequence random(11, Purpose::kInstance);
  for (std::size_t trial = 0; trial < 400; ++trial) {
    const std::size_t cuts = 1 + trial % 3;
    const CutBox box(random, cuts + 1 + random.below(7), cuts);
    CAPTURE(trial);
    const SetPtr set = make_flat_box(box.lower, box.upper, box.equalities);
    const double distance = std::array{0.3, 3.0, 1e3, 1e9}[trial % 4];
    Numbers target = set->inner_ball().centre;
    for (double& coordinate : target) coordinate += random.uniform(-distance, distance);
    const Numbers x = projected(*set, target);
    REQUIRE(project_exactly(box.faces, target));
    CHECK(largest_gap(x, target) < 1e-9 + 1e-13 * distance);
    CHECK(box.faces.depth(x) > -1e-11);
    const Numbers drawn = set->random_point(random);
    CHECK(box.faces.depth(drawn) > -1e-11);
    CHECK(set->depth(drawn) > 0);
  }
}

TEST_CASE("the closed form of a fixed total's inner ball is the general one") {
  Sequence random(12, Purpose::kInstance);
  for (std::size_t trial = 0; trial < 100; ++trial) {
    const CutBox box(random, 2 + random.below(6), 1);
    std::vector<Numbers> rows;
    for (std::size_t i = 0; i < box.faces.bounds.size(); ++i)
      rows.emplace_back(box.faces.row(i).begin(), box.faces.row(i).end());
    const Ball general = make_flat_polytope(rows, box.faces.bounds, box.equalities)->inner_ball();
    const Ball closed = make_flat_box(box.lower, box.upper, box.equalities)->inner_ball();
    CAPTURE(trial);
    CHECK(std::abs(general.radius - closed.radius) < 1e-8);
    CHECK(largest_gap(general.centre, closed.centre) < 1e-7);
  }
}

TEST_CASE("a simplex with a total is as worked out by hand") {
  const SetPtr simplex = make_flat_simplex(3, 6);
  CHECK(simplex->freedom() == 2);
  CHECK(largest_gap(simplex->inner_ball().centre, {2, 2, 2}) < 1e-14);
  CHECK(std::abs(simplex->inner_ball().radius - std::sqrt(6.0)) < 1e-14);
  CHECK(std::abs(simplex->depth(Numbers{1, 1, 1}) + std::sqrt(3.0)) < 1e-14);
  on_every_target([&] {
    CHECK(projected(*simplex, {0, 0, 0}) == Numbers{2, 2, 2});
    CHECK(projected(*simplex, {5, 3, -9}) == Numbers{4, 2, 0});
    CHECK(projected(*simplex, {1e40, 1e40, 0}) == Numbers{3, 3, 0});
  });
}

TEST_CASE("redundant equalities are fine, and contradictory ones are refused") {
  const auto cube = [](const Equalities& equalities) {
    return make_flat_box({0, 0, 0}, {1, 1, 1}, equalities);
  };
  const auto fault = [&](const Equalities& equalities) {
    return message_of<std::invalid_argument>([&] { cube(equalities); });
  };
  CHECK(cube({{{0.1, 0.2, 0.3}, {1, 2, 3}, {0, 0, 0}}, {0.3, 3, 0}})->freedom() == 2);
  CHECK(cube({{{1, 1, 0}, {0, 1, 1}, {1, 0, -1}}, {1, 1, 0}})->freedom() == 1);
  CHECK(cube({{{0, 0, 0}}, {0}})->type() == "box");
  check_holds(fault({{{1, 1, 1}, {2, 2, 2}}, {1, 2.001}}), {"contradict", "Row 1"});
  check_holds(fault({{{1, 0, 0}, {0, 1, 1}, {0, 1, 1}}, {1e9, 1, 1.001}}), {"contradict"});
  check_holds(fault({{{0, 0, 0}}, {1}}), {"contradict"});
  check_holds(fault({{{1, 1, 1}}, {4}}), {"empty"});
  check_holds(fault({{{1, 0, 0}}, {2}}), {"empty"});
  check_holds(fault({{{1, 1, 0}, {0, 1, 1}}, {1, 3}}), {"empty"});
  check_holds(fault({{{1, 1, 1}}, {3}}), {"no interior"});
  check_holds(fault({{{1, 1, 0}, {0, 1, 1}}, {2, 1}}), {"no interior"});
  check_holds(message_of<std::invalid_argument>([] { make_flat_simplex(1, 1); }), {"single point"});
  check_holds(message_of<std::invalid_argument>([] {
                make_flat_polytope({{-1, 0, 0}, {0, -1, 0}}, {0, 0}, {{{1, 1, 0}}, {1}});
              }),
              {"unbounded", "coordinate 2"});
}

TEST_CASE("every method plays within the equalities, and never moves a fixed coordinate") {
  for (const MethodType& type : builtins().methods()) {
    CAPTURE(type.name);
    const Study study = study_of(
        kEqualitiesStudy,
        {"methods.0.type=" + type.name, type.takes_step ? "methods.0.step.scale=300" : "iterations=3000"});
    if (type.name == "barrier" || plays_pure_strategies(type)) {
      check_holds(study.plan.cells[0].note,
                  {type.name == "barrier" ? "without equalities" : "mixed strategies"});
      continue;
    }
    double worst = 0;
    for (const TraceStep& step : trace_of(study)) {
      for (const Numbers& x : {step.x, step.played}) {
        worst = std::max({worst, std::abs(x[0] + x[1] + x[2] - 3), std::abs(x[3] + 2 * x[5] - 4),
                          1e9 * std::abs(x[4]), std::abs(x[6] + x[7] + x[8] - 5), std::abs(x[7] - x[8])});
      }
      CHECK(std::ranges::min(step.x) >= 0);
      // Signs can point straight at a face, so that the action lies on it, up to rounding.
      CHECK(std::ranges::min(step.played) >= (type.name == "spsa" ? -1e-15 : 0));
    }
    CHECK(worst < 1e-13);
  }
}

TEST_CASE("the estimate counts a player's free directions, and the entropic mirror keeps the total") {
  const Study study =
      study_of(kEqualitiesStudy, {R"(game.sets=[{"type": "simplex", "dimension": 9, "total": 30}])",
                                  "methods.0.mirror=entropic", R"(delays=[{"type": "none"}])"});
  const std::vector<TraceStep> steps = trace_of(study);
  for (std::size_t s = 1; s + 1 < 50; ++s) {
    const TraceStep& now = steps[s];
    CHECK(std::abs(total_of(now.direction)) < 1e-14);
    CHECK(std::abs(std::inner_product(now.direction.begin(), now.direction.end(), now.direction.begin(),
                                      -1.0)) < 1e-14);
    const double weight = 8 * std::pow(now.k + 10, 0.6) * (now.cost[0] - steps[s - 1].cost[0]);
    Numbers next = now.x;
    for (std::size_t j = 0; j < 9; ++j)
      next[j] *= std::exp(-std::pow(now.k + 1000, -0.9) * weight * now.direction[j]);
    const double scale = 30 / total_of(next);
    for (double& coordinate : next) coordinate *= scale;
    CHECK(largest_gap(next, steps[s + 1].x) < 1e-11);
  }
}

TEST_CASE("a game in C++ whose cost exists only within the equalities is solved") {
  const OwnGame game({make_flat_simplex(3, 1), make_flat_simplex(3, 1)}, [](std::size_t i, Action x) {
    const Action own = x.subspan(3 * i, 3);
    if (std::abs(total_of(own) - 1) > 1e-12) throw std::domain_error("not a mixed strategy");
    return own[0] * (own[0] + x[3 - 3 * i]) + 2 * own[1] * own[1] + 3 * own[2] * own[2];
  });
  // 3 a = 4 b = 6 c.
  CHECK(largest_gap(only_equilibrium(game).point, {4.0 / 9, 3.0 / 9, 2.0 / 9, 4.0 / 9, 3.0 / 9, 2.0 / 9}) <
        1e-7);
}

/// Its gradient is right within the equalities, but for `error`.
struct Tilted final : Game {
  explicit Tilted(double wrong_by) : Game({make_flat_simplex(2, 1)}), error(wrong_by) {}

  double cost(std::size_t /*player*/, Action x) const override { return x[0] * x[0]; }
  bool gradient(Action x, std::span<double> out) const override {
    out[0] = error + 5;
    out[1] = 5 - 2 * x[0];
    return true;
  }

  double error;
};

TEST_CASE("a gradient in C++ is checked only within the equalities") {
  CHECK(audit_game(Tilted(0), {}).empty());
  check_holds(message_of<std::invalid_argument>([] { audit_game(Tilted(0.1), {}); }), {"`gradient` disagrees"});
}

}  // namespace
}  // namespace nashlag::test
