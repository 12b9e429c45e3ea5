#include "core/game/restricted_game.h"

#include "core/game/players.h"

namespace nashlag {

RestrictedGame::RestrictedGame(const std::shared_ptr<const Game>& whole, std::vector<std::size_t> free,
                               LaneVector joint)
    : DerivedGame(sets_of(whole->space(), free), whole),
      players_(std::move(free)),
      coordinates_(coordinates_of(whole->space(), players_.places())),
      joint_(std::move(joint)) {}

LaneVector RestrictedGame::base_action(ConstLaneSpan x) const {
  LaneVector joint = joint_;
  coordinates_.scatter(x, joint);
  return joint;
}

void RestrictedGame::derive_costs(ConstLaneSpan /*x*/, ConstLaneSpan base_costs, std::size_t /*lanes*/,
                                  LaneSpan by_player) const {
  for (std::size_t i = 0; i < players_.size(); ++i) by_player[i] = base_costs[players_[i]];
}

bool RestrictedGame::gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const {
  LaneVector all = zero_lanes(joint_.size());
  if (!base().gradients(base_action(x), lanes, all)) return false;
  for (std::size_t j = 0; j < out.size(); ++j) out[j] = all[coordinates_[j]];
  return true;
}

std::unique_ptr<Deviations> RestrictedGame::deviations(const Profiles& profiles) const {
  class Restricted final : public Deviations {
   public:
    Restricted(const RestrictedGame& game, const Profiles& around)
        : players_(game.players_),
          whole_(game.base(), around, [&](ConstLaneSpan x) { return game.base_action(x); }) {}

    std::unique_ptr<Objective> own_cost(const Slice& player) override {
      return whole_.own_cost(players_[player.index]);
    }

   private:
    const Selection& players_;
    BaseDeviations whole_;
  };
  return std::make_unique<Restricted>(*this, profiles);
}

std::unique_ptr<Game> RestrictedGame::without_kinks() const {
  const std::shared_ptr<const Game> mixed = base().solver_capabilities().without_kinks();
  if (!mixed) return nullptr;
  std::vector<std::size_t> free(players_.places().begin(), players_.places().end());
  for (std::size_t i = base().space().players().size(); i < mixed->space().players().size(); ++i)
    free.push_back(i);
  LaneVector joint = joint_;
  joint.resize(mixed->space().dimension(), 0);
  return std::make_unique<RestrictedGame>(mixed, std::move(free), std::move(joint));
}

}  // namespace nashlag
