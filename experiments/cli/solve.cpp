#include <fmt/format.h>

#include <algorithm>

#include "experiments/cli/commands.h"
#include "experiments/cli/rows.h"
#include "experiments/common/json.h"
#include "experiments/read/entries.h"

namespace nashlag {

void print_equilibrium(const std::filesystem::path& game, const Catalog& catalog, Listener& listener) {
  const GameChoice entry = GameEntry(game, {"", catalog, listener}).choice();
  const auto [solution, warnings] = reference_for(*entry.game, entry.source);
  Value answer = Value::object();
  Value all = Value::list();
  std::optional<double> gain = solution.equilibria.empty() ? solution.rejected_gain : 0;
  for (const Equilibrium& equilibrium : solution.equilibria) {
    all.items.push_back(rows_by_player(entry.game->space(), equilibrium.point));
    gain = std::max(gain.value_or(0), equilibrium.gain);
  }
  if (!solution.equilibria.empty()) {
    const Equilibrium& first = solution.equilibria.front();
    answer.set("equilibrium", all.items.front());
    answer.set("residual", Value::of(first.residual));
    if (first.potential) answer.set("potential", Value::of(*first.potential));
    answer.set("scaled_residual", Value::of(first.scaled_residual));
  }
  answer.set("gain", gain ? Value::of(*gain) : Value());
  answer.set("equilibria", std::move(all));
  fmt::print("{}\n", to_json(answer, 2));
  if (solution.equilibria.empty()) throw std::runtime_error(game.string() + ": " + solution.why_none);
  for (const std::string& warning : warnings) listener.warn(game.string() + ": " + warning);
}

}  // namespace nashlag
