#pragma once

#include "core/engine/engine.h"
#include "core/engine/team.h"

namespace nashlag {

/// What `Loop` tells whoever looks on. These calls, those of a normal run, compile to nothing.
struct NoProbe {
  static constexpr bool kWatches = false;
  void lap(Phase /*just_ended*/) {}
  void played(const Team& /*team*/, const Query& /*query*/) {}
  /// `delay` has one entry if all players share it.
  void sent(ConstLaneSpan /*cost*/, ConstLaneSpan /*delay*/) {}
  void stepping(const Team& /*team*/, std::uint32_t /*k*/, ConstLaneSpan /*origin*/) {}
};

}  // namespace nashlag
