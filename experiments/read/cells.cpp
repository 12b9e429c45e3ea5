#include "experiments/read/cells.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/drift/drift_states.h"
#include "core/game/axis_costs.h"
#include "core/game/capabilities.h"
#include "core/sets/strategy_simplex.h"
#include "experiments/common/files.h"
#include "experiments/read/coverage.h"
#include "experiments/read/reference.h"

namespace nashlag {
namespace {

void append_identity(const Observation& observation, bool has_limits, std::string& identity) {
  const NoiseLaw& law = observation.law;
  const OperatorSettings pricing = has_limits ? observation.pricing : OperatorSettings();
  identity += fmt::format("{} {} law {} {} {} operator {} {}", observation.noise, observation.cost_offset,
                          static_cast<int>(law.type), law.degrees, law.in_spreads, pricing.gain, pricing.every);
}

Cell make_cell(const Study& study, const std::array<std::size_t, kFactorCount>& levels, const Digest& common,
               const std::string& objection) {
  const GameChoice& game = study.games[levels[kGame]];
  const MethodChoice& method = study.methods[levels[kMethod]];
  const DelayChoice& delay = study.delays[levels[kDelay]];
  const Observation& observation = study.observations[levels[kObservation]];
  std::string identity;
  append_bytes(std::array{common, game.digest, method.digest, delay.digest}, identity);
  append_identity(observation, game.coupling != nullptr, identity);
  if (!objection.empty()) return {digest_of(identity), levels, Coverage::kInvalid, objection};
  auto [coverage, note] = coverage_of(game, method.mix, delay.delay, observation);
  return {digest_of(identity), levels, coverage, std::move(note)};
}

GameTheory theory_of(const GameChoice& game, const Study& study, const std::vector<std::size_t>& methods) {
  // No theorem covers shared limits, and a variational equilibrium is no evidence about the game without them.
  if (game.coupling) return {{true, ""}, {true, ""}};
  const TheoryFit fit = fit_to_theory(*game.game, game.solution);
  const auto needs_monotone = [&](std::size_t m) {
    return std::ranges::any_of(study.methods[m].mix.methods,
                               [](const PlayerMethod& own) { return own.type->needs_monotone; });
  };
  return {fit, fit.holds && std::ranges::any_of(methods, needs_monotone)
                   ? fit_to_monotone(*game.game, game.solution)
                   : fit};
}

/// On roads, distances count only the flows on the links.
bool lists_all(const Solution& solution) {
  const Value* const unique = solution.details.find("unique_link_flows");
  return solution.proven && (solution.complete || (unique != nullptr && unique->number != 0));
}

Certainty certainty_of(const GameChoice& game, std::uint32_t iterations) {
  Certainty sure{lists_all(game.solution), game.solution.convex};
  if (!game.drift || !game.game->solver_capabilities().proven().one_equilibrium) return sure;
  visit_states(game.drift->drifts(), iterations, 4, [&](std::uint32_t /*k*/, auto values) {
    sure.equilibria =
        sure.equilibria && game.drift->stage(values)->solver_capabilities().proven().one_equilibrium;
    return false;
  });
  return sure;
}

GameNotes solve_and_note(GameChoice& game, Listener& listener) {
  Reference reference = reference_for(game, listener);
  game.solution = std::move(reference.solution);
  GameNotes notes{kAnyNumber.high, std::move(reference.warnings)};
  for (const SetPtr& set : game.game->space().sets()) {
    if (offers_choice(*set)) notes.inner_radius = std::min(notes.inner_radius, set->inner_ball().radius);
    notes.dimensions.push_back(set->dimension());
  }
  for (const Equilibrium& equilibrium : game.solution.equilibria) {
    notes.equilibria.push_back(equilibrium.point);
    notes.equilibrium_costs.push_back(costs_or_nan(*game.game, equilibrium.point));
  }
  const Capabilities& offered = game.game->solver_capabilities();
  notes.names = offered.names();
  if (offered.roads() != nullptr) notes.roads = *offered.roads();
  return notes;
}

/// Batches share the equilibria that move, or that depend on fixed players.
void add_path(const MethodMix& mix, const Plan& plan, GameChoice& game, GameNotes& notes, Listener& listener) {
  const std::optional<FixedPlayers> fixed = game.fixed_players(mix);
  if (!fixed || game.paths.contains(*fixed) || (!game.drift && fixed->players.empty())) return;
  Reference first =
      fixed->players.empty() ? Reference{game.solution, {}} : reference_for(game, listener, *fixed);
  for (const std::string& warning : first.warnings) {
    const std::string given = "given its fixed players, " + warning;
    if (std::ranges::count(notes.warnings, warning) + std::ranges::count(notes.warnings, given) == 0)
      notes.warnings.push_back(given);
  }
  if (notes.certainty && !lists_all(first.solution)) notes.certainty->equilibria = false;
  game.paths[*fixed] = std::make_shared<const EquilibriumPath>(
      EquilibriumProblem{*game.game, game.coupling.get(), *fixed},
      std::make_shared<const Solution>(std::move(first.solution)), game.drift.get(), plan.recorded);
}

/// `methods` are the levels that meet the game, and `settings_of` gives the delays and observations of each.
template <class Settings>
void add_cells(std::size_t g, const std::vector<std::size_t>& methods, const Settings& settings_of,
               Study& study, Listener& listener) {
  Plan& plan = study.plan;
  GameChoice& game = study.games[g];
  if (plan.games.size() == g) {
    plan.games.push_back(solve_and_note(game, listener));
    plan.games[g].certainty = certainty_of(game, plan.recorded.back());
    game.theory = theory_of(game, study, methods);
  }
  const Digest common = digest_of(
      fmt::format("{} {}: {}", plan.numerics_version, digest_of_sources(), fmt::join(plan.recorded, " ")));
  for (const std::size_t m : methods) {
    const std::string objection = objection_to(study.methods[m].mix, game);
    if (objection.empty()) add_path(study.methods[m].mix, plan, game, plan.games[g], listener);
    for (const auto& [d, o] : settings_of(m)) {
      plan.cells.push_back(make_cell(study, {g, m, d, o}, common, objection));
      plan.cells.back().number = plan.cells.size() - 1;
    }
  }
}

using LevelPair = std::pair<std::size_t, std::size_t>;

}  // namespace

void expand_cells(Study& study, const std::vector<std::vector<std::size_t>>& methods_met, Listener& listener) {
  std::vector<LevelPair> settings;
  for (std::size_t d = 0; d < study.delays.size(); ++d) {
    for (std::size_t o = 0; o < study.observations.size(); ++o) settings.emplace_back(d, o);
  }
  for (std::size_t g = 0; g < study.games.size(); ++g)
    add_cells(
        g, methods_met[study.plan.factors[kGame][g].entry], [&](std::size_t) { return std::span(settings); },
        study, listener);
}

void expand_searches(Study& study, Listener& listener) {
  Plan& plan = study.plan;
  plan.cells.clear();
  plan.factors[kMethod].clear();
  study.methods.clear();
  std::vector<std::vector<std::size_t>> met(study.games.size());
  std::vector<LevelPair> settings;
  for (std::size_t s = 0; s < plan.searches.size(); ++s) {
    const auto& [levels, method_at] = study.makers[s];
    for (const SearchPoint& point : plan.searches[s].points) {
      auto [level, choice] = method_at(point);
      level.entry = plan.searches[s].entry;
      level.variant = plan.searches[s].variant;
      met[levels[kGame]].push_back(study.methods.size());
      settings.emplace_back(levels[kDelay], levels[kObservation]);
      plan.factors[kMethod].push_back(std::move(level));
      study.methods.push_back(std::move(choice));
    }
  }
  for (std::size_t g = 0; g < study.games.size(); ++g)
    add_cells(
        g, met[g], [&](std::size_t m) { return std::array{settings[m]}; }, study, listener);
}

}  // namespace nashlag
