#include "core/game/derived_game.h"

#include "core/game/deviations.h"
#include "core/math/lane_access.h"

namespace nashlag {

/// It asks a simulator for all the points at once.
class DerivedGame::InBulk final : public BulkGame {
 public:
  explicit InBulk(const DerivedGame& game)
      : BulkGame(game.space().sets(), game.base().solver_capabilities().bulk()->search_depth()), game_(game) {}

  std::vector<double> bulk_costs(std::span<const double> points) const override {
    const std::size_t n = space().dimension();
    const auto point = [&](std::size_t row) { return in_every_lane(points.subspan(row * n, n)); };
    std::vector<double> base_points;
    for (std::size_t row = 0; row < points.size() / n; ++row)
      std::ranges::copy(lane_of(game_.base_action(point(row)), 0), std::back_inserter(base_points));
    const std::vector<double> base_costs = game_.base().solver_capabilities().bulk()->bulk_costs(base_points);
    const std::size_t width = game_.base().space().players().size();
    std::vector<double> rows;
    LaneVector own(space().players().size());
    for (std::size_t row = 0; row < points.size() / n; ++row) {
      game_.derive_costs(point(row), in_every_lane(std::span(base_costs).subspan(row * width, width)), 1, own);
      std::ranges::copy(lane_of(own, 0), std::back_inserter(rows));
    }
    return rows;
  }

 private:
  const DerivedGame& game_;
};

DerivedGame::DerivedGame(std::vector<SetPtr> sets, std::shared_ptr<const Game> base)
    : Game(std::move(sets)), base_(std::move(base)) {
  if (base_->solver_capabilities().bulk() != nullptr) bulk_ = std::make_unique<InBulk>(*this);
}

double DerivedGame::cost(std::size_t player, std::span<const double> x) const {
  LaneVector by_player = zero_lanes(space().players().size());
  costs(in_every_lane(x), 1, by_player);
  return by_player[player][0];
}

void DerivedGame::costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const {
  LaneVector base_costs = zero_lanes(base().space().players().size());
  base().costs(base_action(x), lanes, base_costs);
  derive_costs(x, base_costs, lanes, by_player);
}

BaseDeviations::BaseDeviations(const Game& base, const Profiles& profiles,
                               const std::function<LaneVector(ConstLaneSpan)>& convert)
    : players_(base.space().players()), profiles_{{}, profiles.weights, profiles.lanes} {
  for (const ConstLaneSpan joint : profiles.joints) joints_.push_back(convert(joint));
  profiles_.joints.assign(joints_.begin(), joints_.end());
  deviations_ = deviations_of(base, profiles_);
}

}  // namespace nashlag
