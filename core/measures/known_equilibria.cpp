#include "core/measures/known_equilibria.h"

#include <utility>

#include "core/math/lane_access.h"

namespace nashlag {
namespace {

Lanes squared_distance(const std::vector<double>& point, ConstLaneSpan x) {
  Lanes squares = 0;
  for (std::size_t j = 0; j < x.size(); ++j) squares += (x[j] - point[j]) * (x[j] - point[j]);
  return squares;
}

}  // namespace

LaneVector Nearest::points(std::size_t dimension) const {
  LaneVector all(dimension, std::nan(""));
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (equilibria[lane] != nullptr) write_lane(equilibria[lane]->point.data(), lane, all);
  }
  return all;
}

LaneVector Nearest::prices(std::size_t limits) const {
  LaneVector all = zero_lanes(limits);
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (equilibria[lane] != nullptr) write_lane(equilibria[lane]->prices.data(), lane, all);
  }
  return all;
}

LaneVector Nearest::at_their_prices(const StageGame& stage, std::size_t runs,
                                    const std::function<LaneVector(const Game&)>& measure) const {
  LaneVector values;
  for (std::size_t first = 0; first < runs; ++first) {
    const Equilibrium* const own = equilibria[first];
    if (std::count(equilibria.data(), &equilibria[first], own) > 0) continue;
    LaneVector there = measure(own != nullptr ? stage.charged(own->prices) : stage.game());
    for (std::size_t lane = 0; lane < runs && first > 0; ++lane) {
      if (equilibria[lane] == own) write_lane(lane_of(there, lane).data(), lane, values);
    }
    if (first == 0) values = std::move(there);
  }
  return values;
}

Nearest nearest_equilibrium(std::span<const Equilibrium> listed, const FoundByRun& found, ConstLaneSpan x) {
  Nearest nearest;
  const auto consider = [&](const Equilibrium& equilibrium, std::size_t first, std::size_t end) {
    const Lanes squares = squared_distance(equilibrium.point, x);
    for (std::size_t lane = first; lane < end; ++lane) {
      if (nearest.equilibria[lane] != nullptr && !(squares[lane] < nearest.squares[lane])) continue;
      nearest.equilibria[lane] = &equilibrium;
      nearest.squares[lane] = squares[lane];
    }
  };
  vectorized([&] {
    for (const Equilibrium& equilibrium : listed) consider(equilibrium, 0, kLanes);
  });
  for (std::size_t lane = 0; lane < found.size(); ++lane) {
    if (found[lane]) consider(*found[lane], lane, lane + 1);
  }
  return nearest;
}

const FoundByRun& KnownEquilibria::found() const {
  if (search_) found_ = std::exchange(search_, {})();
  return found_;
}

}  // namespace nashlag
