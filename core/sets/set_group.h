#pragma once

#include <array>

#include "core/sets/chain.h"

namespace nashlag {

/// The sets of a group of players, one in each lane. They have one dimension, and no equalities. The
/// `inner_ball` and the `depth` of a group are those of its first member.
class SetGroup final : public Set {
 public:
  explicit SetGroup(std::array<SetPtr, kLanes> members);

  /// Of the members' inner balls.
  ConstLaneSpan centres() const { return centres_; }
  const Lanes& radii() const { return radii_; }
  /// Null unless all members are chains.
  const ChainGroup* chains() const { return chains_.get(); }

  std::string_view type() const override { return members_[0]->type(); }
  double depth(std::span<const double> point) const override { return members_[0]->depth(point); }
  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override;

 private:
  std::array<SetPtr, kLanes> members_;
  Lanes radii_;
  LaneVector centres_;
  LaneVector lower_, upper_;  ///< Empty unless all members are boxes.
  std::unique_ptr<const ChainGroup> chains_;
  bool is_one_set_;
};

/// Null unless the set is one.
inline const SetGroup* as_group(const Set& set) { return dynamic_cast<const SetGroup*>(&set); }

/// In each lane, that of the set or of its member.
inline Lanes inner_radii(const Set& set) {
  return as_group(set) != nullptr ? as_group(set)->radii() : Lanes(set.inner_ball().radius);
}

}  // namespace nashlag
