#pragma once

#include <span>
#include <vector>

#include "core/random/streams.h"
#include "nashlag/game.h"

namespace nashlag {

/// A joint action, or anything else with a number per coordinate.
using Joint = std::vector<double>;

/// Coordinates that are projected together, and so share a unit: one side of a box, or any other whole set.
struct Block {
  std::size_t first;
  std::size_t last;
  double size;  ///< How far the set reaches from its centre.

  /// The largest magnitude of its coordinates; NaN if one is.
  double largest(const Joint& values) const;
  double gap(const Joint& a, const Joint& b) const;
};

/// F at one point. `error` is zero for a game that has a gradient.
struct Derivatives {
  Joint values;
  Joint error;
};

/// A game as a search sees it: one point at a time, and NaN where its code throws. For one thread.
class GameOracle {
 public:
  /// `stop_check` is called before each F, and may throw to end the search.
  explicit GameOracle(
      const Game& game, std::function<void()> stop_check = [] {});

  const Game& game() const { return game_; }
  const std::function<void()>& stop_check() const { return stop_check_; }
  const Space& space() const { return game_.space(); }
  const std::vector<Block>& blocks() const { return blocks_; }
  /// By coordinate: the size of its block.
  const Joint& sizes() const { return sizes_; }
  /// A few fixed directions, with entries of size 1/2 to 1. With them, a linear game has one scaling
  /// everywhere.
  const std::vector<Joint>& probes() const { return probes_; }
  /// False if differences of the costs stand in for the gradient.
  bool exact() const { return exact_; }
  /// For differences: the rounding of a cost, as a share of how much it changes, for the worst player.
  double cost_rounding() const { return cost_rounding_; }

  Derivatives derivatives(const Joint& x);
  Joint pseudo_gradient(const Joint& x);
  /// Several times quicker for a game without a gradient, and good to about six digits.
  Joint rough_pseudo_gradient(const Joint& x);

  /// A target that is not finite comes back as it is.
  Joint project(const Joint& target);
  /// The nearest point at which the game may be asked: on the hulls, or for a `BulkGame`, in the sets.
  Joint within_domain(const Joint& x);

  /// A point of the sets. About half of the coordinates of a box lie on a bound.
  Joint random_point(Sequence& random);
  /// Likewise, but moved towards the centre by a random share for each block.
  Joint random_inner_point(Sequence& random);

 private:
  Joint gradient(const Joint& x);
  void measure_sets();
  void measure_rounding();

  const Game& game_;
  std::function<void()> stop_check_;
  LaneVector moving_, in_, out_;
  bool exact_ = true;
  double cost_rounding_ = 0;
  std::vector<Block> blocks_;
  Joint sizes_;
  std::vector<Joint> probes_;
};

/// A joint action in each lane, from all over the sets.
LaneVector sample_of(const Game& game);

/// a + share (b - a).
Joint between(const Joint& a, const Joint& b, double share);
/// `point`, with one player's action taken from `other`.
Joint with_part(Joint point, const Joint& other, const Slice& player);
/// The nearest point that meets the sets' equalities, and the part of a direction that keeps to them.
Joint onto_hulls(const Space& space, Joint point);
Joint along_hulls(const Space& space, Joint direction);
bool all_finite(std::span<const double> values);

}  // namespace nashlag
