// Best responses, for certificates and for measures. They differ only in their effort.
#pragma once

#include "core/game/deviations.h"
#include "core/minimiser/minimise.h"

namespace nashlag {

enum class Care {
  kGlance,   ///< Enough to tell a large gain from a small one.
  kMeasure,  ///< For a number that is reported, many times in a run.
  kCertificate
};

/// Each player of a larger game gets less.
Effort effort_for(Care care, std::size_t players);

class BestResponses {
 public:
  BestResponses(const Game& game, Profiles profiles)
      : space_(game.space()), profiles_(std::move(profiles)), deviations_(deviations_of(game, profiles_)) {}
  /// To one joint action.
  BestResponses(const Game& game, ConstLaneSpan x, std::size_t lanes)
      : BestResponses(game, {{x}, {1}, lanes}) {}
  /// To what those deviations are around.
  BestResponses(const Space& space, std::unique_ptr<Deviations> deviations, std::size_t lanes)
      : space_(space), profiles_{{}, {}, lanes}, deviations_(std::move(deviations)) {}
  /// Its parts refer to each other.
  BestResponses(const BestResponses&) = delete;
  BestResponses& operator=(const BestResponses&) = delete;

  /// From the player's part of the joint action `start`. The rest is as for `minimise`.
  Minimum of(const Slice& player, ConstLaneSpan start, const Effort& effort, const Lanes& floor,
             const Lanes* reference = nullptr);

 private:
  const Space& space_;
  Profiles profiles_;
  std::unique_ptr<Deviations> deviations_;
};

/// By player: what it saves by its best response to `x`. `stakes` are as in `Solution`. It is 0 for
/// those who are `left_out`, whose numbers rise.
LaneVector best_response_gains(const Game& game, std::span<const double> stakes, ConstLaneSpan x,
                               std::size_t lanes, Care care, std::span<const std::size_t> left_out = {});

/// The largest of those gains, each as a share of its player's stake. In a large game, of a sample of them.
Lanes gain_share(const Game& game, std::span<const double> stakes, ConstLaneSpan x, std::size_t lanes,
                 std::span<const std::size_t> left_out = {});

/// The player's best response to `x`. Of several, it is the nearest to its action there, as far as a descent
/// from that action tells.
LaneVector nearest_best_response(const Game& game, const Slice& player, ConstLaneSpan x, std::size_t lanes);

/// A gain below this share of a stake is lost in rounding.
inline constexpr double kNegligibleShare = 1e-13;

}  // namespace nashlag
