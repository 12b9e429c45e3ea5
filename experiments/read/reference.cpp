#include "experiments/read/reference.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/game/capabilities.h"
#include "core/game/refusal.h"
#include "core/limits/limited_optimum.h"
#include "core/solver/audit.h"
#include "core/solver/social_optimum.h"
#include "experiments/read/rows.h"

namespace nashlag {
namespace {

std::string warning_about(const Solution& solution) {
  const std::size_t count = solution.equilibria.size();
  if (count == 0) return solution.why_none + ". So distance is empty: judge by nash_gap";
  const std::string kink = solution.on_kink
                               ? fmt::format("{} lies on a kink of the costs, so residual need not fall to 0",
                                             count == 1 ? "its equilibrium" : ". At least one")
                               : "";
  if (count == 1) return kink.empty() ? "" : kink + ". There may be others that the search has missed";
  if (solution.complete) {
    return fmt::format(
        solution.continuum
            ? fmt::runtime("it has {} extreme equilibria, and points between some of them are equilibria too. "
                           "So distance can be too large: judge by nash_gap")
            : fmt::runtime("it has {} equilibria. distance is to the nearest, which may be an unstable one"),
        count);
  }
  if (solution.continuum) {
    return fmt::format(
        "it has several equilibria, which form a continuum, and only {} of them are listed. "
        "So distance can be too large: judge by nash_gap{}",
        count, kink);
  }
  return fmt::format(
      "it has several equilibria, of which the search found {}; there may be more. "
      "distance is to the nearest, which may be an unstable one{}",
      count, kink);
}

void add_names(const GameNames& names, const Space& space, Value& answer) {
  if (names.empty()) return;
  answer.set("players", Value::of(names.players));
  answer.set("strategies", rows_by_player(space, names.strategies));
}

void add_links(const Roads& roads, const Space& space, const Solution& solution,
               const std::optional<SocialOptimum>& optimum, Value& answer) {
  if (!solution.equilibria.empty())
    answer.set("link_flows", Value::of(roads.link_flows<double>(solution.equilibria[0].point)));
  if (optimum) {
    answer.set(
        "social_link_flows",
        Value::of(optimum->point.empty() ? optimum->link_flows : roads.link_flows<double>(optimum->point)));
  }
  Value& paths = answer.set("paths", Value::list());
  for (const Slice& i : space.players()) {
    Value& own = paths.items.emplace_back(Value::list());
    for (const LinkPath& path : std::span(roads.paths).subspan(i.first, i.size()))
      own.items.push_back(Value::of(std::vector<double>(path.begin(), path.end())));
  }
}

}  // namespace

Reference reference_for(const GameChoice& choice, Listener& listener, const FixedPlayers& fixed) {
  const Game& game = *choice.game;
  try {
    Reference reference{
        solve({game, choice.coupling.get(), fixed}, nullptr, [&] { listener.stop_if_wanted(); }), {}};
    reference.warnings = {reference.solution.warning, warning_about(reference.solution),
                          audit_game(game, reference.solution)};
    if (game.solver_capabilities().proven().on_trust && !reference.solution.equilibria.empty()) {
      reference.warnings.emplace_back(
          "its search was quick, so it is taken on trust that there is one equilibrium, and that each cost is "
          "convex in the player's own action");
    }
    std::erase(reference.warnings, "");
    return reference;
  } catch (const Stopped&) {
    throw;
  } catch (const std::exception& fault) {
    if (is_machine_fault(fault)) throw;
    throw InputError(fmt::format("{}: {}", choice.source, fault.what()));
  }
}

Value solution_value(const GameChoice& choice, const Solution& solution, Listener& listener) {
  const Game& game = *choice.game;
  const Space& space = game.space();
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
    if (choice.coupling) answer.set("prices", Value::of(first.prices));
    answer.set("residual", Value::of(first.residual));
    if (first.potential) answer.set("potential", Value::of(*first.potential));
    answer.set("scaled_residual", Value::of(first.scaled_residual));
  }
  answer.set("gain", gain ? Value::of(*gain) : Value());
  answer.set("equilibria", std::move(all));
  const auto certificate = [](bool proven) { return Value::of(std::string(proven ? "proven" : "searched")); };
  answer.set("certificate", certificate(solution.proven));
  answer.set("complete", Value::flag(solution.complete));
  if (!solution.equilibria.empty())
    answer.set("social_cost", Value::of(social_cost_at(game, solution.equilibria[0].point)));
  const auto stop_check = [&] { listener.stop_if_wanted(); };
  const std::optional<SocialOptimum> optimum =
      choice.coupling ? find_limited_optimum(game, *choice.coupling, solution, stop_check)
                      : find_social_optimum(game, solution, stop_check);
  answer.set("least_social_cost", optimum ? Value::of(optimum->cost) : Value());
  answer.set("social_optimum",
             optimum && !optimum->point.empty() ? rows_by_player(space, optimum->point) : Value());
  answer.set("social_certificate", optimum ? certificate(optimum->proven) : Value());
  for (const std::string& key : solution.details.keys) answer.set(key, *solution.details.find(key));
  add_names(game.solver_capabilities().names(), space, answer);
  if (const Roads* roads = game.solver_capabilities().roads())
    add_links(*roads, space, solution, optimum, answer);
  return answer;
}

void require_equilibrium(const GameChoice& game, const Reference& reference, const std::string& file,
                         Listener& listener) {
  if (reference.solution.equilibria.empty())
    throw std::runtime_error(file + ": " + reference.solution.why_none);
  for (const std::string& warning : reference.warnings) listener.warn(fmt::format("{}: {}", file, warning));
  if (game.drift) listener.warn(file + ": the game drifts, and this is its equilibrium at iteration 1");
}

}  // namespace nashlag
