#include "experiments/read/shared_list.h"

#include "core/limits/limit_checks.h"

namespace nashlag {

std::shared_ptr<const Coupling> read_shared(const Input& list, const GameChoice& game) {
  if (list.items().empty()) return nullptr;
  const auto [names, drifting] = game.formula_names();
  SharedLimits limits(list, Input(names, list.file(), "game"), drifting, game.game->space());
  const LimitScales scales = scales_of(*game.game, limits);
  const auto check = [&](const SharedLimits& stage, const char* when) {
    try {
      require_convex(*game.game, stage, scales);
      if (const std::string why = why_infeasible(*game.game, stage, scales); !why.empty())
        throw InputError(why);
    } catch (const InputError& fault) {
      throw InputError(fault.what() + std::string(when));
    }
  };
  check(limits, "");
  std::size_t first = 0;
  for (const Drift& drift : drifting.empty() ? std::span<const Drift>() : game.drift->drifts()) {
    for (const std::vector<double>& row : drift.extremes()) {
      LaneVector values;
      for (const Value* number : drifting) values.emplace_back(number->number);
      std::ranges::copy(row, &values[first]);
      SharedLimits moved = limits;
      moved.move_to(values);
      check(moved, ". This is at an extreme of the drift");
    }
    first += drift.size();
  }
  return std::make_shared<const Coupling>(Coupling{std::move(limits), scales});
}

}  // namespace nashlag
