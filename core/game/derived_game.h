#pragma once

#include "core/game/bulk_game.h"

namespace nashlag {

/// A game made from another by adding or removing players. A search must treat it as it would the other.
class DerivedGame : public Game, public Capabilities {
 public:
  DerivedGame(std::vector<SetPtr> sets, std::shared_ptr<const Game> base);
  DerivedGame(const DerivedGame&) = delete;
  DerivedGame& operator=(const DerivedGame&) = delete;

  const Capabilities& solver_capabilities() const final { return *this; }
  Proven proven() const override { return base().solver_capabilities().proven(); }
  bool needs_audit() const final { return false; }
  const BulkGame* bulk() const final { return bulk_.get(); }

  double cost(std::size_t player, std::span<const double> x) const final;
  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const final;

 protected:
  const Game& base() const { return *base_; }

  /// The joint action of the base game.
  virtual LaneVector base_action(ConstLaneSpan x) const = 0;
  virtual void derive_costs(ConstLaneSpan x, ConstLaneSpan base_costs, std::size_t lanes,
                            LaneSpan by_player) const = 0;

 private:
  class InBulk;

  std::shared_ptr<const Game> base_;
  std::unique_ptr<const BulkGame> bulk_;
};

/// For a function that takes a share in what the caller keeps alive.
template <class Thing>
std::shared_ptr<const Thing> borrowed(const Thing& thing) {
  return {std::shared_ptr<const void>(), &thing};
}

/// The deviations of another game, around other profiles, which it keeps.
class BaseDeviations {
 public:
  /// `convert` turns a joint action into one of `base`.
  BaseDeviations(const Game& base, const Profiles& profiles,
                 const std::function<LaneVector(ConstLaneSpan)>& convert);
  BaseDeviations(const BaseDeviations&) = delete;
  BaseDeviations& operator=(const BaseDeviations&) = delete;

  const Profiles& profiles() const { return profiles_; }
  std::unique_ptr<Objective> own_cost(std::size_t player) { return deviations_->own_cost(players_[player]); }

 private:
  std::span<const Slice> players_;
  std::vector<LaneVector> joints_;
  Profiles profiles_;
  std::unique_ptr<Deviations> deviations_;
};

}  // namespace nashlag
