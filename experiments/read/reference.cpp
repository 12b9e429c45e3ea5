#include "experiments/read/reference.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/game/capabilities.h"
#include "core/solver/audit.h"
#include "experiments/read/rows.h"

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

Reference reference_for(const Game& game, const std::string& source, Listener& listener) {
  try {
    Reference reference{solve_game(game, [&] { listener.stop_if_wanted(); }), {}};
    reference.warnings = {warning_about(reference.solution), audit_game(game, reference.solution)};
    if (game.solver_capabilities().proven().on_trust && !reference.solution.equilibria.empty()) {
      reference.warnings.emplace_back(
          "its search was quick, so it is taken on trust that there is one equilibrium, and that each cost is "
          "convex in the player's own action");
    }
    std::erase(reference.warnings, "");
    return reference;
  } catch (const Stopped&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& fault) {
    throw InputError(fmt::format("{}: {}", source, fault.what()));
  }
}

Value solution_value(const Space& space, const Solution& solution) {
  Value answer = Value::object();
  Value all = Value::list();
  std::optional<double> gain = solution.equilibria.empty() ? solution.rejected_gain : 0;
  for (const Equilibrium& equilibrium : solution.equilibria) {
    all.items.push_back(rows_by_player(space, equilibrium.point));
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
  return answer;
}

void require_equilibrium(const Reference& reference, const std::string& file, Listener& listener) {
  if (reference.solution.equilibria.empty())
    throw std::runtime_error(file + ": " + reference.solution.why_none);
  for (const std::string& warning : reference.warnings) listener.warn(fmt::format("{}: {}", file, warning));
}

}  // namespace nashlag
