#include <fmt/format.h>

#include <numeric>

#include "core/math/target.h"
#include "core/simulation/simulation.h"
#include "experiments/cli/commands.h"
#include "experiments/common/stopwatch.h"
#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/report/gnuplot.h"
#include "experiments/report/table.h"
#include "experiments/run/jobs.h"
#include "experiments/run/machine.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxProfiledCells = 12;

double seconds_per_lap() {
  PhaseClock clock;
  clock.start();
  for (int i = 0; i < 100'000; ++i) clock.lap(kMetricPhase);
  return clock.seconds(kMetricPhase) / clock.laps(kMetricPhase);
}

/// Less the clock's own time.
std::array<double, kPhaseCount> seconds_by_phase(const Batch& batch) {
  const double overhead = seconds_per_lap();
  Simulation simulation(batch);
  PhaseClock& clock = simulation.clock();
  clock.start();
  simulation.step();
  std::array<double, kPhaseCount> seconds = {};
  for (std::size_t phase = 0; phase < kPhaseCount; ++phase)
    seconds[phase] = std::max(0.0, clock.seconds(phase) - overhead * clock.laps(phase));
  return seconds;
}

/// In nanoseconds per run and iteration. The clock's own cost distorts a timed loop, so the phases share out
/// the time of an untimed one.
std::vector<Bar> phase_times(const Batch& batch) {
  const Stopwatch watch;
  run_batch(batch);
  const double whole = 1e9 * watch.seconds() / batch.iterations() / static_cast<double>(batch.runs.size());
  const std::array<double, kPhaseCount> seconds = seconds_by_phase(batch);
  const double total = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  std::vector<Bar> bars;
  for (std::size_t phase = 0; phase < kPhaseCount; ++phase) {
    bars.push_back({std::string(kPhaseNames[phase]), whole * seconds[phase] / total});
  }
  return bars;
}

Table table_of(const std::vector<Bar>& bars) {
  double total = 0;
  for (const Bar& bar : bars) total += bar.value;
  Table table{{"phase", "ns", "share"}};
  for (const Bar& bar : bars) {
    table.rows.push_back(
        {bar.title, fmt::format("{:7.1f}", bar.value), fmt::format("{:3.0f}%", 100 * bar.value / total)});
  }
  table.rows.push_back({"iteration", fmt::format("{:7.1f}", total), "100%"});
  return table;
}

}  // namespace

void print_profile(const Study& study, const std::filesystem::path& out, Listener& listener) {
  require_valid_cell(study);
  const Plan& plan = study.plan;
  const double bytes = bytes_for_jobs(study, usable_memory());
  const VaryingFields names(plan);
  Folder folder(out, listener);
  std::vector<Figure> figures;
  for (std::size_t cell = 0; cell < plan.cells.size() && figures.size() < kMaxProfiledCells; ++cell) {
    if (!plan.cells[cell].valid()) continue;
    Job runs(std::min(kLanes, plan.seeds.size()));
    std::iota(runs.begin(), runs.end(), cell * plan.seeds.size());
    const Batch batch = study.batch_of(pack_jobs(study, runs, 1, bytes).front());
    const std::vector<Bar> bars = phase_times(batch);
    fmt::print("{}, per run and iteration; {} on {}\n{}\n", names.describe(cell),
               counted(batch.runs.size(), "lane"), name_of(simd_target()), as_columns(table_of(bars)));
    figures.push_back(
        bar_figure(fmt::format("phases-{}", cell), "ns per run and iteration, " + names.describe(cell), bars));
  }
  draw_figures(folder, figures, 1, listener);
  listener.tell("the pictures are in " + (out / "figures").string());
}

}  // namespace nashlag
