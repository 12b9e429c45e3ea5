#include <fmt/format.h>

#include "experiments/cli/commands.h"
#include "experiments/common/json.h"
#include "experiments/read/entries.h"

namespace nashlag {

void print_equilibrium(const std::filesystem::path& game, const Catalog& catalog, Listener& listener) {
  const GameChoice entry = GameEntry(game, {"", catalog, listener}).choice();
  const Reference reference = reference_for(entry, listener);
  fmt::print("{}\n", to_json(solution_value(entry, reference.solution, listener), 2));
  require_equilibrium(entry, reference, game, listener);
}

}  // namespace nashlag
