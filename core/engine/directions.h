#pragma once

#include <vector>

#include "core/engine/team.h"

namespace nashlag {

/// Asks the learners for their directions, and has them again when their costs come back. They are kept if the
/// runs are in step and the delay is short. Otherwise the learner is asked again, which needs no memory.
class Directions {
 public:
  Directions(const Batch& batch, const Teams& teams);

  /// For k = 1, 2, ... in turn. Like the next, it is valid until another call.
  ConstLaneSpan aim(Team& team, std::uint32_t k);
  /// Of the origins, by player.
  ConstLaneSpan recall(const Team& team, ConstLaneSpan origins);

  static double bytes_for(const Batch& batch);

 private:
  /// A team's directions from iteration `oldest` on. The room of the last one freed is used next, since it is
  /// still in the cache.
  struct Kept {
    LaneVector room;
    std::vector<Lanes*> by_iteration;  ///< Modulo its size.
    std::vector<Lanes*> free = {};
    std::uint32_t oldest = 1;

    Lanes*& of(std::uint32_t k) { return by_iteration[k % by_iteration.size()]; }
    void forget_before(std::uint32_t k) {
      for (; oldest < k; ++oldest) free.push_back(of(oldest));
    }
  };

  LaneSpan room_for(const Team& team, std::uint32_t k);

  bool recalls_;
  std::vector<Kept> kept_;  ///< By team, or empty.
  LaneVector iterations_, latest_;
};

}  // namespace nashlag
