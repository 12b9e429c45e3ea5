#include "core/sets/same_set.h"

#include "core/math/lane_access.h"
#include "core/random/streams.h"

namespace nashlag {

bool is_same_set(const Set& a, const Set& b) {
  constexpr int kRounds = 8;
  const Ball& ball = a.inner_ball();
  if (a.type() != b.type() || ball.centre != b.inner_ball().centre || ball.radius != b.inner_ball().radius)
    return false;
  Sequence random(41, Purpose::kSearch);
  LaneVector target(a.dimension());
  LaneVector in_a = in_every_lane(ball.centre);
  LaneVector in_b = in_a;
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t at = 0; at < target.size() * kLanes; ++at)
      target[at / kLanes][at % kLanes] =
          ball.centre[at / kLanes] + ball.radius * (4 << 2 * round) * random.uniform(-1, 1);
    a.project(target, 1, in_a);
    b.project(target, 1, in_b);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (lane_of(in_a, lane) != lane_of(in_b, lane)) return false;
    }
  }
  return true;
}

}  // namespace nashlag
