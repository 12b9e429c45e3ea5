#include "core/games/bulk_game.h"

#include "core/simd/lane_access.h"
#include "core/solver/equilibrium.h"
#include "core/solver/field.h"
#include "tests/support/own_game.h"

namespace nashlag::test {
namespace {

/// Another game, asked in bulk.
struct InBulk final : BulkGame {
  explicit InBulk(const Game& game) : BulkGame(game.space().sets(), false), plain(game) {}

  std::vector<double> bulk_costs(Action points) const override {
    ++calls;
    std::vector<double> costs;
    for (; !points.empty(); points = points.subspan(space().dimension())) {
      for (const Slice& i : space().players())
        costs.push_back(plain.cost(i.index, points.first(space().dimension())));
    }
    return costs;
  }

  const Game& plain;
  mutable std::size_t calls = 0;
};

TEST_CASE("differences in bulk give the same bits in a few calls") {
  // The first player rests on a bound beyond which its cost is undefined, and the second has an equality.
  const OwnGame game({make_box({0}, {1}), make_flat_simplex(3, 1)}, [](std::size_t i, Action x) {
    if (x[0] < 0) return std::nan("");
    return i == 0 ? x[0] * (1 + x[0] + x[1]) : std::exp(x[1] + x[0]) + 2 * x[2] * x[2] + 3 * x[3] * x[3];
  });
  const InBulk bulk(game);
  const Solution plain = solve_game(game);
  REQUIRE(plain.equilibria.size() == 1);
  CHECK(plain.equilibria[0].point[0] == 0);
  CHECK(solve_game(bulk).equilibria.at(0).point == plain.equilibria[0].point);

  bulk.calls = 0;
  const LaneVector x = in_every_lane(game.space().centre());
  CHECK(natural_residuals(bulk, x, kLanes)[7] == natural_residuals(game, x, 1)[0]);
  CHECK(bulk.calls <= 3);
}

}  // namespace
}  // namespace nashlag::test
