#pragma once

#include "core/game/derived_game.h"
#include "core/math/selection.h"

namespace nashlag {

/// The game among some players, given the actions of the rest.
class RestrictedGame final : public DerivedGame {
 public:
  /// `joint` is a joint action of `whole`, whose entries for the `free` players do not matter.
  RestrictedGame(const std::shared_ptr<const Game>& whole, std::vector<std::size_t> free, LaneVector joint);

  bool gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const override;
  bool potentials(ConstLaneSpan x, std::size_t lanes, Lanes& out) const override {
    return base().potentials(base_action(x), lanes, out);
  }
  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override;
  std::unique_ptr<Game> without_kinks() const override;

  LaneVector base_action(ConstLaneSpan x) const override;

 private:
  void derive_costs(ConstLaneSpan x, ConstLaneSpan base_costs, std::size_t lanes,
                    LaneSpan by_player) const override;

  Selection players_, coordinates_;
  LaneVector joint_;
};

}  // namespace nashlag
