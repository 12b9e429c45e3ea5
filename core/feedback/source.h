#pragma once

#include "nashlag/lanes.h"

namespace nashlag {

/// At most one cost for each of some players.
struct Delivery {
  Lanes oldest;          ///< The first of the origins, or 0 if there is none.
  ConstLaneSpan origin;  ///< By player: the iteration that paid it, or 0 where nothing came.
  ConstLaneSpan cost;    ///< By player.
  ConstLaneSpan note;    ///< By coordinate, or empty.
  bool one_origin;       ///< Whether all the players have the same.
};

/// Where an agent gets the feedback that it applies in one iteration.
class FeedbackSource {
 public:
  virtual ~FeedbackSource() = default;

  /// Null once the feedback policy allows no more. The first one's origins stay valid until the next iteration.
  virtual const Delivery* next() = 0;
};

}  // namespace nashlag
