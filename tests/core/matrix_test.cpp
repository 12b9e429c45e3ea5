#include "core/games/matrix.h"

#include "core/math/lane_access.h"
#include "core/random/streams.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

TEST_CASE("a blocked product has the bits of one that goes row by row, for players of any sizes") {
  Sequence random(8, Purpose::kInstance);
  for (std::size_t trial = 0; trial < 30; ++trial) {
    std::vector<Slice> players;
    std::size_t n = 0;
    for (std::size_t i = 0; i <= trial % 7; ++i)
      n = players.emplace_back(Slice{i, n, n + 1 + random.below(trial % 2 == 0 ? 3 : 20)}).last;
    Matrix matrix(Input(Value::list(std::vector(n, Value::of(Numbers(n)))), "test"), n);
    for (double& entry : matrix.entries()) entry = random.uniform(-1, 1);
    Numbers offset(n);
    LaneVector x(n);
    for (std::size_t j = 0; j < n; ++j) {
      offset[j] = random.uniform(-1, 1);
      for (std::size_t lane = 0; lane < kLanes; ++lane) x[j][lane] = random.uniform(-1, 1);
    }
    LaneVector product(n);
    LaneVector costs(players.size(), Lanes(0));
    for (const Slice& i : players) {
      for (std::size_t j = i.first; j < i.last; ++j) {
        product[j] = matrix.row_times(j, x, 0, n);
        costs[i.index] +=
            x[j] * (offset[j] + matrix.row_times(j, x, 0, i.first) +
                    0.5 * matrix.row_times(j, x, i.first, i.last) + matrix.row_times(j, x, i.last, n));
      }
    }
    on_every_target([&] {
      LaneVector blocked(n);
      matrix.times(x, blocked);
      CHECK(lane_of(blocked, trial % kLanes) == lane_of(product, trial % kLanes));
      blocked.resize(players.size());
      quadratic_costs(matrix, offset, players, x, blocked);
      CHECK(lane_of(blocked, trial % kLanes) == lane_of(costs, trial % kLanes));
    });
  }
}

}  // namespace
}  // namespace nashlag::test
