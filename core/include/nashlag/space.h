// Public. Several players' sets side by side, and where each player's coordinates stand in a joint action.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "nashlag/lanes.h"
#include "nashlag/sets.h"
#include "nashlag/slice.h"

namespace nashlag {

class Space {
 public:
  explicit Space(std::vector<SetPtr> sets);

  std::span<const Slice> players() const { return players_; }
  std::size_t dimension() const { return centre_.size(); }
  const std::vector<SetPtr>& sets() const { return sets_; }
  /// The centres of the inner balls, as a joint action.
  const std::vector<double>& centre() const { return centre_; }

  /// The dimension of the player's directions: `size()`, less the equalities of its set.
  std::size_t intrinsic_dimension(const Slice& player) const { return free_[player.index].size(); }
  /// Another name for it.
  std::size_t freedom(const Slice& player) const { return intrinsic_dimension(player); }

  /// Projects `target` into `x` for the players and lanes where `moving`, which is by player, is positive.
  void project(ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x) const;

  /// Turns the first `intrinsic_dimension` numbers of each player into a direction that keeps to its
  /// equalities. Lengths and angles stay, and so do players without equalities.
  void lift(LaneSpan directions) const;

  // Not public.
  /// The first `intrinsic_dimension` places of each player.
  std::span<const Slice> free_places() const { return free_; }
  /// The players whose sets have equalities.
  std::span<const Slice> players_with_equalities() const { return with_equalities_; }

 private:
  struct Chains;

  std::vector<SetPtr> sets_;
  std::vector<Slice> players_, free_, with_equalities_;
  std::vector<const AffineHull*> lifters_;  ///< For each of `with_equalities_`.
  std::vector<double> centre_;
  std::shared_ptr<const Chains> chains_;  ///< Projected together, which hides their latency.
  std::vector<Slice> boxes_, others_;
};

}  // namespace nashlag
