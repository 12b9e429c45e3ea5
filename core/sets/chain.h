#pragma once

#include <span>
#include <vector>

#include "core/sets/halfspaces.h"
#include "nashlag/sets.h"

namespace nashlag {

/// 0 <= x_t <= most and low_t <= z_t <= high_t, where z_t = decay * z_(t-1) + x_t from z = 0: a building's
/// polytope, with z its temperature in units of input.
struct Chain {
  double decay;
  double most;
  std::vector<double> low;
  std::vector<double> high;
};

class ChainSet final : public Set {
 public:
  /// `chain.decay` must not be negative.
  ChainSet(Chain chain, const std::optional<Ball>& inner);

  const Chain& chain() const { return chain_; }
  const Halfspaces& faces() const { return faces_; }
  /// The square of the rounding error that the recurrence may show in an answer that counts as exact.
  double squared_tolerance() const { return squared_tolerance_; }

  std::string_view type() const override { return "polytope"; }
  double depth(std::span<const double> point) const override { return faces_.depth(point); }
  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override;

 private:
  Chain chain_;
  double squared_tolerance_;
  Halfspaces faces_;
};

struct ChainTask {
  const ChainSet* set;
  std::size_t player;  ///< Its entry of `moving`.
  std::size_t first;   ///< Its first coordinate.
};

/// Projects several chains of one length. See `Space::project`.
void project_chains(std::span<const ChainTask> tasks, ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x);

}  // namespace nashlag
