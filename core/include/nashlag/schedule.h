// Public. When a method applies feedback, and how its step and radius change over the iterations.
#pragma once

#include <limits>

namespace nashlag {

/// min(max, scale / (k + offset)^exponent), with k from 1.
struct Schedule {
  double scale = 1;
  double offset = 0;
  double exponent = 0;
  double max = std::numeric_limits<double>::infinity();
};

/// Which waiting estimates an iteration applies: the oldest, all of them, or the newest again and again.
enum class FeedbackPolicy { kOldest, kAll, kLatest };

}  // namespace nashlag
