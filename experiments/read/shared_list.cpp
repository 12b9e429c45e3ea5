#include "experiments/read/shared_list.h"

#include <fmt/format.h>

#include "core/drift/drift_states.h"
#include "core/limits/limit_checks.h"

namespace nashlag {

std::shared_ptr<const Coupling> read_shared(const Input& list, const GameChoice& game) {
  if (list.items().empty()) return nullptr;
  const auto [names, drifting] = game.formula_names();
  SharedLimits limits(list, Input(names, list.file(), "game"), drifting, game.game->space());
  const LimitScales scales = scales_of(*game.game, limits);
  require_convex(*game.game, limits, scales);
  if (const std::string why = why_infeasible(*game.game, limits, scales); !why.empty()) throw InputError(why);
  std::size_t first = 0;
  for (const Drift& drift : drifting.empty() ? std::span<const Drift>() : game.drift->drifts()) {
    for (const std::vector<double>& row : drift.extremes()) {
      LaneVector values;
      for (const Value* number : drifting) values.emplace_back(number->number);
      std::ranges::copy(row, &values[first]);
      SharedLimits moved = limits;
      moved.move_to(values);
      try {
        require_convex(*game.game, moved, scales);
      } catch (const InputError& fault) {
        throw InputError(fmt::format("{}. This is at an extreme of the drift", fault.what()));
      }
    }
    first += drift.size();
  }
  return std::make_shared<const Coupling>(Coupling{std::move(limits), scales});
}

void require_feasible_throughout(const GameChoice& game, std::uint32_t iterations) {
  constexpr std::size_t kCheckedIterations = 2048;
  if (!game.coupling || game.formula_names().second.empty()) return;
  SharedLimits limits = game.coupling->limits;
  std::vector<double> point = game.game->space().centre();
  std::uint32_t earliest = kNoIteration;
  std::string cause;
  visit_states(game.drift->drifts(), iterations, kCheckedIterations, [&](std::uint32_t k, auto values) {
    if (k >= earliest) return false;
    limits.move_to(in_every_lane(values));
    const std::string why = why_infeasible(*game.game, limits, game.coupling->scales, {}, point);
    if (!why.empty()) earliest = k, cause = why;
    return false;
  });
  if (cause.empty()) return;
  throw InputError(game.drift->is_random()
                       ? cause + ". This is at values that the drift's walk may reach"
                       : fmt::format("{}. This is at iteration {} of the drift", cause, earliest));
}

}  // namespace nashlag
