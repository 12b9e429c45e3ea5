#pragma once

#include "nashlag/lanes.h"

namespace nashlag {

// `exp` and `log` in place, with the same bits. Several overlap, so each takes less time.
void take_exps(LaneSpan values);
void take_logs(LaneSpan values);

}  // namespace nashlag
