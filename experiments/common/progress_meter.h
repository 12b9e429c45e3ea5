#pragma once

#include <optional>
#include <string>

#include "experiments/common/listener.h"

namespace nashlag {

/// Progress in words, for one stage: a bar that is redrawn often, or a plain line now and then for a log.
class ProgressMeter {
 public:
  explicit ProgressMeter(bool draws_bar = false) : draws_bar_(draws_bar), next_shown_(draws_bar ? 0.1 : 2) {}

  bool draws_bar() const { return draws_bar_; }
  /// None if it is too soon after the last.
  std::optional<std::string> line(const Progress& progress);

 private:
  bool draws_bar_;
  double next_shown_;
};

}  // namespace nashlag
