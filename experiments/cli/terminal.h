#pragma once

#include <mutex>
#include <optional>

#include "experiments/cli/stop.h"
#include "experiments/common/progress_meter.h"

namespace nashlag {

/// Writes to standard error. Progress is a bar on a terminal, and a plain line now and then in a log.
class Terminal final : public Listener {
 public:
  void tell(std::string_view message) override;
  void warn(std::string_view message) override;

  void begin_runs() override;
  void end_runs() override;
  void advanced(const Progress& progress) override;
  bool wants_stop() override { return stopped_ || (signals_ && StopSignals::raised()); }

 private:
  void write_line(std::string_view text, bool is_bar);

  std::mutex mutex_;
  ProgressMeter meter_;
  bool bar_shown_ = false;
  bool stopped_ = false;  ///< A signal that comes as one stage ends stops the next.
  std::optional<StopSignals> signals_;
};

/// Reports every write to standard output that has failed or been put off, and leaves it open.
void finish_standard_output();

}  // namespace nashlag
