#include <fmt/format.h>

#include "core/simulation/simulation.h"
#include "experiments/cli/commands.h"
#include "experiments/common/json.h"
#include "experiments/common/wording.h"
#include "experiments/read/rows.h"
#include "experiments/run/jobs.h"
#include "experiments/run/machine.h"

namespace nashlag {

void print_trace(const Study& study, std::uint32_t every) {
  if (study.plan.run_count() != 1) {
    throw InputError(fmt::format(
        "{}: trace needs one cell and one seed, but this study has {} and {}; narrow it with --set", study.file,
        counted(study.plan.cells.size(), "cell"), counted(study.plan.seeds.size(), "seed")));
  }
  require_valid_cell(study);
  bytes_for_jobs(study, usable_memory());
  const Batch batch = study.batch_of(Job{0});
  const Space& space = batch.game.space();
  std::vector<double> radii;
  for (const SetPtr& set : space.sets()) radii.push_back(set->inner_ball().radius);
  fmt::print("{{\"centre\": {}, \"radius\": {}}}\n", to_json(rows_by_player(space, space.centre())),
             to_json(Value::of(radii)));
  const auto print = [&](const TraceStep& step) {
    Value line = Value::object();
    line.set("k", Value::of(step.k));
    line.set("x", rows_by_player(space, step.x));
    line.set("u", rows_by_player(space, step.direction));
    line.set("played", rows_by_player(space, step.played));
    line.set("cost", Value::of(step.cost));
    line.set("delay", Value::of(step.delay));
    line.set("used", Value::of(step.used));
    if (!step.prices.empty()) line.set("prices", Value::of(step.prices));
    fmt::print("{}\n", to_json(line));
  };
  const std::vector<RunResult> results = trace_batch(batch, 0, print, every);
  if (results[0].failed_at != 0) {
    throw std::runtime_error(
        fmt::format("the run failed: no longer finite by iteration {}", results[0].failed_at));
  }
}

}  // namespace nashlag
