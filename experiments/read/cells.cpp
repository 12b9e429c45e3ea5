#include "experiments/read/cells.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/game/axis_costs.h"
#include "core/learning/suitability.h"
#include "core/solver/theory.h"
#include "experiments/common/files.h"
#include "experiments/read/reference.h"

namespace nashlag {
namespace {

std::pair<Coverage, std::string> coverage_of(const TheoryFit& theory, const MethodChoice& method,
                                             const Delay& delay, const Observation& observation) {
  if (!method.type->unmet_conditions) return {Coverage::kNoTheorem, method.type->caveat};
  std::vector<std::string> unmet =
      method.type->unmet_conditions(method.settings, {delay.exponent, delay.spread == Delay::Spread::kEqual});
  const Conditions common =
      Conditions()
          .holds("delays with a sure bound", delay.bounded)
          .holds("no lost feedback", delay.loss == 0)
          .holds("exact costs", observation.noise == 0)
          .holds("feedback oldest first", method.settings.feedback == FeedbackPolicy::kOldest)
          .holds(std::string("a game that is ") +
                     (method.type->needs_monotone ? "strictly monotone" : "pseudo-monotone plus") +
                     (theory.evidence.empty() ? "" : " (" + theory.evidence + ")"),
                 theory.holds);
  unmet.insert(unmet.end(), common.unmet().begin(), common.unmet().end());
  return {unmet.empty() ? Coverage::kCovered : Coverage::kNotCovered,
          fmt::format("{}", fmt::join(unmet, "; "))};
}

Cell make_cell(const Study& study, const std::array<std::size_t, kFactorCount>& levels, const Digest& common,
               const TheoryFit& theory, std::string objection) {
  const GameChoice& game = study.games[levels[kGame]];
  const MethodChoice& method = study.methods[levels[kMethod]];
  const DelayChoice& delay = study.delays[levels[kDelay]];
  const Observation& observation = study.observations[levels[kObservation]];
  std::string identity;
  append_bytes(std::array{common, game.digest, method.digest, delay.digest}, identity);
  append_bytes(observation, identity);
  if (objection.empty() && method.type->signal == Signal::kGradient && observation.noise > 0) {
    objection = method.type->name + " cannot run with noise: noise is on costs, and it observes none";
  }
  if (!objection.empty()) return {digest_of(identity), levels, Coverage::kInvalid, objection};
  auto [coverage, note] = coverage_of(theory, method, delay.delay, observation);
  return {digest_of(identity), levels, coverage, std::move(note)};
}

GameNotes solve_and_note(GameChoice& game, Listener& listener) {
  Reference reference = reference_for(*game.game, game.source, listener);
  game.solution = std::move(reference.solution);
  GameNotes notes{kAnyNumber.high, std::move(reference.warnings)};
  for (const SetPtr& set : game.game->space().sets()) {
    notes.inner_radius = std::min(notes.inner_radius, set->inner_ball().radius);
    notes.dimensions.push_back(set->dimension());
  }
  for (const Equilibrium& equilibrium : game.solution.equilibria) {
    notes.equilibria.push_back(equilibrium.point);
    notes.equilibrium_costs.push_back(costs_or_nan(*game.game, equilibrium.point));
  }
  return notes;
}

}  // namespace

void expand_cells(Study& study, const std::vector<std::vector<std::size_t>>& methods_met, Listener& listener) {
  Plan& plan = study.plan;
  const Digest common = digest_of(fmt::format("{}: {}", plan.numerics_version, fmt::join(plan.recorded, " ")));
  for (std::size_t g = 0; g < study.games.size(); ++g) {
    GameChoice& game = study.games[g];
    plan.games.push_back(solve_and_note(game, listener));
    const TheoryFit theory = fit_to_theory(*game.game, game.solution);
    const auto needs_monotone = [&](std::size_t m) { return study.methods[m].type->needs_monotone; };
    const std::vector<std::size_t>& methods = methods_met[plan.factors[kGame][g].entry];
    const TheoryFit monotone = theory.holds && std::ranges::any_of(methods, needs_monotone)
                                   ? fit_to_monotone(*game.game, game.solution)
                                   : theory;
    // A random start lies strictly inside, as the centre does.
    const std::vector<double>& start = game.start.empty() ? game.game->space().centre() : game.start;
    for (const std::size_t m : methods) {
      const MethodChoice& method = study.methods[m];
      const std::string objection = objection_to(*method.type, method.settings, game.game->space(), start);
      for (std::size_t d = 0; d < study.delays.size(); ++d) {
        for (std::size_t o = 0; o < study.observations.size(); ++o) {
          plan.cells.push_back(
              make_cell(study, {g, m, d, o}, common, needs_monotone(m) ? monotone : theory, objection));
          plan.cells.back().number = plan.cells.size() - 1;
        }
      }
    }
  }
}

}  // namespace nashlag
