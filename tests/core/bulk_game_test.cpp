#include "core/game/bulk_game.h"

#include "core/game/axis_costs.h"
#include "core/game/pseudo_gradient.h"
#include "core/math/lane_access.h"
#include "core/sets/set_types.h"
#include "core/solver/equilibrium.h"
#include "core/solver/social_optimum.h"
#include "core/solver/theory.h"
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Another game, asked in bulk.
struct InBulk final : BulkGame {
  explicit InBulk(const Game& game, SearchDepth depth = SearchDepth::kFull)
      : BulkGame(game.space().sets(), depth), plain(game) {}

  std::vector<double> bulk_costs(Action points) const override {
    ++calls;
    rows += points.size() / space().dimension();
    std::vector<double> costs;
    for (; !points.empty(); points = points.subspan(space().dimension())) {
      const Action x = points.first(space().dimension());
      for (const double cost : costs_or_nan(plain, x)) costs.push_back(cost);
      for (const Slice& i : space().players())
        outside += holds_point(*space().sets()[i.index], x.subspan(i.first, i.size())) ? 0 : 1;
    }
    return costs;
  }

  const Game& plain;
  mutable std::size_t calls = 0;
  mutable std::size_t rows = 0;
  mutable std::size_t outside = 0;
};

TEST_CASE("differences in bulk give the same bits in a few calls") {
  // The first player rests on a bound beyond which its cost is undefined, and the second has an equality.
  const OwnGame game({make_box({0}, {1}), make_flat_simplex(3, 1)}, [](std::size_t i, Action x) {
    if (x[0] < 0) return std::nan("");
    return i == 0 ? x[0] * (1 + x[0] + x[1]) : std::exp(x[1] + x[0]) + 2 * x[2] * x[2] + 3 * x[3] * x[3];
  });
  const InBulk bulk(game);
  const LaneVector x = in_every_lane(std::vector{0.0, 0.2, 0.3, 0.5});
  CHECK(natural_residuals(bulk, x, kLanes)[7] == natural_residuals(game, x, 1)[0]);
  CHECK(bulk.calls <= 6);
}

TEST_CASE("a simulator is solved from within its sets, also in their corners") {
  // Everyone takes the first route, so no coordinate can move both ways.
  const char* const cornered = R"json({"type": "formula", "players": 2, "constants": {"p": [1, 5, 9]},
    "sets": {"type": "simplex", "dimension": 3, "total": 1},
    "cost": "sum(x[i][t] * (p[t] + x[0][t] + x[1][t]) for t in range(3))"})json";
  for (const char* json :
       {cornered, R"("mixed-sets.json")", R"({"type": "thermal-random", "buildings": 2, "slots": 3})"}) {
    CAPTURE(json);
    const std::shared_ptr<const Game> game = game_of(json);
    const InBulk bulk(*game, json != cornered ? SearchDepth::kQuick : SearchDepth::kFull);
    const std::vector<double> exact = only_equilibrium(*game).point;
    const std::vector<double> found = only_equilibrium(bulk).point;
    for (std::size_t j = 0; j < exact.size(); ++j) CHECK(std::abs(found[j] - exact[j]) < 1e-7);
    CHECK(bulk.outside == 0);
  }
}

TEST_CASE("a small simulator with one equilibrium is solved and classed from few rows") {
  for (const char* json : {R"("cournot10.json")", R"("kelly4.json")", R"("tullock.json")",
                           R"("river-basin.json")", R"("mixed-sets.json")", R"("skew.json")"}) {
    CAPTURE(json);
    const std::shared_ptr<const Game> game = game_of(json);
    const Solution exact = solve_game(*game);
    const InBulk bulk(*game);
    const Solution found = solve_game(bulk);
    REQUIRE(found.equilibria.size() == 1);
    CHECK(largest_gap(found.equilibria[0].point, exact.equilibria[0].point) < 1e-9);
    CHECK(fit_to_theory(bulk, found).holds == fit_to_theory(*game, exact).holds);
    const auto least = [](const Game& of, const Solution& solution) {
      return find_social_optimum(of, solution, [] {}).value().cost;
    };
    CHECK(std::abs(least(bulk, found) - least(*game, exact)) < 1e-9);
    CHECK(bulk.rows < 70'000);
    CHECK(bulk.outside == 0);
  }
}

TEST_CASE("a sign of a second equilibrium or valley makes the search of a simulator thorough") {
  const auto equilibria = [](const ByPlayer& cost) {
    const OwnGame game({make_box({-1}, {1}), make_box({-1}, {1})}, cost);
    return solve_game(InBulk(game)).equilibria;
  };
  // Both corners attract, and an unstable point lies between them.
  CHECK(equilibria([](std::size_t i, Action x) { return x[i] * (x[i] - 3 * x[1 - i] + 0.2); }).size() == 3);
  // Descent from nearly anywhere misses the narrow well.
  const auto in_well = equilibria([](std::size_t i, Action x) {
    return x[i] * x[i] - (i == 0 ? std::exp(-2e3 * (x[0] - 0.7) * (x[0] - 0.7)) : 0);
  });
  REQUIRE(in_well.size() == 1);
  CHECK(std::abs(in_well[0].point[0] - 0.7) < 1e-3);
}

}  // namespace
}  // namespace nashlag::test
