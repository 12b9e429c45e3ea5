#pragma once

#include <functional>
#include <memory>
#include <span>

#include "core/input/value.h"
#include "nashlag/lanes.h"

namespace nashlag {

/// The numbers in a game's keys that drift, in order.
using DriftingNumbers = std::span<const Value* const>;

/// The costs of a drifting game, during play. For one thread.
class DriftingCosts {
 public:
  virtual ~DriftingCosts() = default;

  /// Gives the drifting numbers these values, which must stay as they are until the next call.
  virtual void move_to(ConstLaneSpan values) = 0;
  virtual void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) = 0;
  /// F, by differences if need be.
  virtual void pseudo_gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) = 0;
};

using DriftingCostsMaker = std::function<std::unique_ptr<DriftingCosts>()>;

}  // namespace nashlag
