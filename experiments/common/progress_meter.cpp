#include "experiments/common/progress_meter.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/wording.h"

namespace nashlag {

std::optional<std::string> ProgressMeter::line(const Progress& progress) {
  if (progress.seconds < next_shown_) return std::nullopt;
  next_shown_ = progress.seconds + (draws_bar_ ? 0.1 : std::clamp(progress.seconds / 4, 10.0, 600.0));
  const double share = std::clamp(progress.share, 1e-12, 1.0);
  std::string text = fmt::format("{:3.0f}%  {}/{} runs, {} left", 100 * share, progress.runs_done,
                                 progress.runs, format_seconds(progress.seconds * (1 - share) / share));
  if (!draws_bar_) return text;
  constexpr std::size_t kBar = 30;
  return fmt::format("[{:<{}}] {}", std::string(static_cast<std::size_t>(share * kBar), '#'), kBar, text);
}

}  // namespace nashlag
