#include "core/game/cost_spread.h"

#include <cmath>

#include "core/math/lane_access.h"
#include "core/random/streams.h"

namespace nashlag {

std::vector<double> cost_spreads(const Game& game) {
  constexpr std::size_t kActions = 256;
  const Space& space = game.space();
  Sequence random(0, Purpose::kInstance);
  LaneVector x(space.dimension());
  LaneVector costs(space.players().size());
  // Welford's sums, which a large constant in a cost does not spoil.
  std::vector<double> means(costs.size());
  std::vector<double> squares(costs.size());
  for (std::size_t done = 0; done < kActions; done += kLanes) {
    for (const Slice& i : space.players()) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        write_lane(space.sets()[i.index]->random_point(random).data(), lane, {&x[i.first], i.size()});
    }
    game.costs(x, kLanes, costs);
    for (std::size_t i = 0; i < costs.size(); ++i) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const double deviation = costs[i][lane] - means[i];
        means[i] += deviation / static_cast<double>(done + lane + 1);
        squares[i] += deviation * (costs[i][lane] - means[i]);
      }
    }
  }
  for (double& square : squares) square = std::sqrt(square / (kActions - 1));
  return squares;
}

}  // namespace nashlag
