#include "experiments/plan/study.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/plan/names.h"
#include "nashlag/input.h"

namespace nashlag {

bool Study::needs_one_seed(const Cell& cell) const {
  return nashlag::needs_one_seed(methods[cell.levels[kMethod]].mix, games[cell.levels[kGame]].start.empty());
}

Batch Study::batch_of(std::span<const std::size_t> runs) const {
  const Cell& first = plan.cell_of(runs.front());
  const GameChoice& game = games[first.levels[kGame]];
  Batch batch{*game.game, game.solution, game.start, plan.recorded, {}};
  if (!game.measures.empty()) batch.measures = game.measures;
  for (const std::size_t run : runs) {
    const Cell& cell = plan.cell_of(run);
    batch.runs.push_back({&methods[cell.levels[kMethod]].mix, &delays[cell.levels[kDelay]].delay,
                          observations[cell.levels[kObservation]], plan.seed_of(run), plan.keeps_actions(run)});
  }
  return batch;
}

void require_valid_cell(const Study& study) {
  const std::vector<Cell>& cells = study.plan.cells;
  if (std::any_of(cells.begin(), cells.end(), [](const Cell& cell) { return cell.valid(); })) return;
  const VaryingFields names(study.plan);
  std::string message = study.file + ": no cell can run";
  for (std::size_t c = 0; c < std::min<std::size_t>(cells.size(), 5); ++c) {
    message += fmt::format("\n  methods.{}, {}: {}", study.plan.level(cells[c], kMethod).entry,
                           names.describe(c), cells[c].note);
  }
  throw InputError(message);
}

}  // namespace nashlag
