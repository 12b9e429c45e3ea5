#include <fmt/format.h>

#include "experiments/cli/commands.h"
#include "experiments/cli/rows.h"
#include "experiments/read/entries.h"
#include "experiments/read/json.h"

namespace nashlag {

void print_equilibrium(const std::filesystem::path& game, const Catalog& catalog) {
  const GameEntry entry(game, catalog);
  const Equilibrium equilibrium = solve_equilibrium(*entry.game);
  Value answer = Value::object();
  answer.set("equilibrium", rows_by_player(entry.game->space(), equilibrium.point));
  answer.set("residual", Value::of(equilibrium.residual));
  if (equilibrium.potential) answer.set("potential", Value::of(*equilibrium.potential));
  fmt::print("{}\n", to_json(answer, 2));
}

}  // namespace nashlag
