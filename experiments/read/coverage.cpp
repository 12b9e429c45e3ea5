#include "experiments/read/coverage.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/game/capabilities.h"
#include "core/learning/suitability.h"
#include "core/sets/set_types.h"
#include "core/sets/strategy_simplex.h"
#include "experiments/common/wording.h"

namespace nashlag {
namespace {

std::string objection_to_action(const std::vector<double>& action, const Set& set, std::size_t player) {
  const auto refusal = [&](const std::string& rule) {
    return fmt::format("fixed cannot run for player {}: action = {} {}", player, preview(Value::of(action)),
                       rule);
  };
  if (action.size() > 1 && action.size() != set.dimension())
    return refusal(
        fmt::format("must be one number, or a list as long as its {}", counted(set.dimension(), "coordinate")));
  const bool inside = holds_point(set, action.size() > 1 ? action : std::vector(set.dimension(), action[0]));
  return inside ? "" : refusal("must lie in its set");
}

void add_once(std::vector<std::string>& notes, std::span<const std::string> more) {
  for (const std::string& note : more) {
    if (std::ranges::count(notes, note) == 0) notes.push_back(note);
  }
}

/// What all the theorems assume, beside their conditions on schedules.
Conditions common_conditions(const PlayerMethod& method, const GameTheory& theory, const Delay& delay,
                             const Observation& observation) {
  const bool needs_monotone = method.type->needs_monotone;
  const TheoryFit& fit = needs_monotone ? theory.monotone : theory.pseudo_monotone;
  return Conditions()
      .holds("delays with a sure bound", delay.bounded)
      .holds("no lost feedback", delay.loss == 0)
      .holds("exact costs", observation.noise == 0)
      .holds("feedback oldest first", method.settings.feedback == FeedbackPolicy::kOldest)
      .holds(std::string("a game that is ") + (needs_monotone ? "strictly monotone" : "pseudo-monotone plus") +
                 (fit.evidence.empty() ? "" : " (" + fit.evidence + ")"),
             fit.holds);
}

}  // namespace

std::vector<const PlayerMethod*> methods_in_play(const MethodMix& mix, const Space& space) {
  std::vector<const PlayerMethod*> methods;
  for (std::size_t i = 0; i < std::min(space.players().size(), mix.pattern.size()); ++i) {
    if (std::ranges::count(methods, &mix.of_player(i)) == 0) methods.push_back(&mix.of_player(i));
  }
  return methods;
}

std::string objection_to(const MethodMix& mix, const GameChoice& game) {
  const Space& space = game.game->space();
  // A random start lies strictly inside, as the centre does.
  const std::vector<double>& start = game.start.empty() ? space.centre() : game.start;
  if (std::ranges::none_of(space.sets(), [](const SetPtr& set) { return offers_choice(*set); }))
    return "no player has more than one strategy or path, so there is nothing to learn";
  std::vector<Slice> players(space.players().begin(), space.players().end());
  // Demands differ widely, and a radius that is too large should be told of the least room that there is.
  if (game.game->solver_capabilities().roads() != nullptr)
    std::ranges::stable_sort(players, {},
                             [&](const Slice& i) { return space.sets()[i.index]->inner_ball().radius; });
  for (const Slice& i : players) {
    const PlayerMethod& method = mix.of_player(i.index);
    const Set& set = *space.sets()[i.index];
    if (!offers_choice(set) && method.action.empty()) continue;
    std::string objection = method.action.empty()
                                ? objection_to(*method.type, method.settings, set,
                                               std::span(start).subspan(i.first, i.size()), i.index)
                                : objection_to_action(method.action, set, i.index);
    if (!objection.empty()) return objection;
  }
  return {};
}

std::string objection_to_noise(const MethodMix& mix, const GameChoice& game, double noise) {
  if (noise == 0) return {};
  for (const PlayerMethod* method : methods_in_play(mix, game.game->space())) {
    if (method->type->signal == Signal::kGradient)
      return method->type->name + " cannot run with noise: noise is on costs, and it observes none";
  }
  return {};
}

std::pair<Coverage, std::string> coverage_of(const GameChoice& game, const MethodMix& mix, const Delay& delay,
                                             const Observation& observation) {
  if (std::string objection = objection_to_noise(mix, game, observation.noise); !objection.empty())
    return {Coverage::kInvalid, std::move(objection)};
  const std::vector<const PlayerMethod*> methods = methods_in_play(mix, game.game->space());
  std::vector<std::string> unmet;
  std::vector<std::string> caveats;
  bool has_theorem = false;
  for (const PlayerMethod* method : methods) {
    const MethodType& type = *method->type;
    if (type.unmet_conditions) {
      has_theorem = true;
      add_once(unmet, type.unmet_conditions(method->settings, {delay.exponent, delay.is_equal_for_all()}));
      add_once(unmet, common_conditions(*method, game.theory, delay, observation).unmet());
    } else if (!type.caveat.empty()) {
      const bool is_mix = mix.pattern.size() > 1;
      const std::string in_mix = fmt::format("{}{}, which {}", kStartOfMixCaveat, type.name, type.caveat);
      add_once(caveats, std::array{is_mix ? in_mix : type.caveat});
    }
  }
  if (has_theorem) {
    const auto skips = [](const PlayerMethod* method) { return method->clock.skips_iterations(); };
    add_once(unmet,
             Conditions()
                 .holds("one method, with the same settings, for all players", methods.size() == 1)
                 .holds("every player to act at every iteration", std::ranges::none_of(methods, skips))
                 .holds("a game that does not drift", !game.drift)
                 .holds("no shared limits", !game.coupling)
                 .holds("expected costs, and not sampled ones", !game.game->solver_capabilities().is_sampled())
                 .unmet());
  }
  const Coverage coverage = !has_theorem    ? Coverage::kNoTheorem
                            : unmet.empty() ? Coverage::kCovered
                                            : Coverage::kNotCovered;
  add_once(unmet, caveats);
  return {coverage, fmt::format("{}", fmt::join(unmet, "; "))};
}

}  // namespace nashlag
