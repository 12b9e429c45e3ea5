#pragma once

#include "core/game/derived_game.h"
#include "core/limits/shared_limits.h"

namespace nashlag {

/// A game with a new player 0, who sets the prices of the shared limits and gains their charge. Each other
/// player pays that charge. So the equilibria are the variational ones, with their prices.
class PricedGame final : public DerivedGame {
 public:
  PricedGame(const std::shared_ptr<const Game>& game, SharedLimits limits, std::vector<double> highest_prices);

  Proven proven() const override;
  bool gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const override;
  /// It is a potential for all but player 0.
  bool potentials(ConstLaneSpan x, std::size_t lanes, Lanes& out) const override;
  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override;
  std::unique_ptr<Game> without_kinks() const override;

 private:
  class WithCharges;

  LaneVector base_action(ConstLaneSpan x) const override;
  void derive_costs(ConstLaneSpan x, ConstLaneSpan base_costs, std::size_t lanes,
                    LaneSpan by_player) const override;
  /// The part of a joint action that the limits speak of.
  ConstLaneSpan actions_in(ConstLaneSpan x) const { return x.subspan(limits_.size(), limits_.dimension()); }
  Lanes charge_at(ConstLaneSpan x, std::size_t lanes) const;

  SharedLimits limits_;
  std::vector<double> highest_prices_;
};

/// The game in which each player also pays prices . g(x). The prices may differ between lanes.
std::shared_ptr<const Game> charged_game(const std::shared_ptr<const Game>& game, const SharedLimits& limits,
                                         ConstLaneSpan prices);

}  // namespace nashlag
