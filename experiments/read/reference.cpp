#include "experiments/read/reference.h"

#include <fmt/format.h>

#include "core/solver/audit.h"

namespace nashlag {
namespace {

std::string warning_about(const Solution& solution) {
  if (solution.equilibria.empty()) {
    return solution.why_none + ". So distance is empty, and cells are ranked by residual";
  }
  if (solution.on_kink) {
    return "its equilibrium lies on a kink of abs, min or max, so residual need not fall to 0. If players "
           "share that "
           "kink, more equilibria may adjoin this one, and distance can be too large";
  }
  if (solution.continuum) {
    return fmt::format(
        "it has several equilibria, which form a continuum. distance is to the nearest of {} of them, "
        "so it can be too large: judge by residual",
        solution.equilibria.size());
  }
  if (solution.equilibria.size() == 1) return {};
  return fmt::format(
      "it has several equilibria, of which the search found {}. distance is to the nearest, which may be an "
      "unstable one",
      solution.equilibria.size());
}

}  // namespace

Reference reference_for(const Game& game, const std::string& source) {
  try {
    Reference reference{solve_game(game), {}};
    reference.warnings = {warning_about(reference.solution), audit_game(game, reference.solution)};
    std::erase(reference.warnings, "");
    return reference;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& fault) {
    throw InputError(fmt::format("{}: {}", source, fault.what()));
  }
}

}  // namespace nashlag
