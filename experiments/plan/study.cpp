#include "experiments/plan/study.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/plan/names.h"
#include "nashlag/input.h"

namespace nashlag {

std::pair<const Value&, std::vector<const Value*>> GameChoice::formula_names() const {
  if (!drift || names.keys.empty()) return {names, {}};
  return {drift->keys().game, drift->keys().numbers()};
}

std::optional<FixedPlayers> GameChoice::fixed_players(const MethodMix& mix) const {
  if (equilibria_differ_by_seed(mix, start.empty(), drift.get())) return std::nullopt;
  if (!mix.has(Conduct::kFixed)) return FixedPlayers();
  return fixed_players_of(mix, game->space(), start.empty() ? game->space().centre() : start);
}

bool Study::needs_one_seed(const Cell& cell) const {
  const GameChoice& game = games[cell.levels[kGame]];
  return nashlag::needs_one_seed(methods[cell.levels[kMethod]].mix, game.start.empty(), game.drift.get());
}

Batch Study::batch_of(std::span<const std::size_t> runs) const {
  const Cell& first = plan.cell_of(runs.front());
  const GameChoice& game = games[first.levels[kGame]];
  Batch batch{*game.game, game.solution, game.start, plan.recorded, {}};
  if (!game.measures.empty()) batch.measures = std::span(game.measures).first(plan.measures.size());
  batch.drift = game.drift.get();
  batch.coupling = game.coupling.get();
  const std::optional<FixedPlayers> fixed = game.fixed_players(methods[first.levels[kMethod]].mix);
  if (fixed && game.paths.contains(*fixed)) batch.path = game.paths.at(*fixed).get();
  for (const std::size_t run : runs) {
    const Cell& cell = plan.cell_of(run);
    batch.runs.push_back({&methods[cell.levels[kMethod]].mix, &delays[cell.levels[kDelay]].delay,
                          observations[cell.levels[kObservation]], plan.seed_of(run), plan.keeps_actions(run),
                          plan.keeps_track(run)});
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
