#include "core/solver/audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/game/capabilities.h"
#include "core/game/differences.h"
#include "core/game/refusal.h"
#include "core/input/value.h"
#include "core/math/lane_access.h"
#include "core/solver/scaling.h"

namespace nashlag {
namespace {

/// Wide enough for code in single precision.
constexpr double kAgreement = 1e-5;

/// One batch of points, with a different one in each lane.
class Audit {
 public:
  Audit(GameOracle& oracle, std::vector<Joint> points)
      : oracle_(oracle), game_(oracle.game()), points_(std::move(points)), batch_(in_every_lane(points_[0])) {
    for (std::size_t lane = 0; lane < points_.size(); ++lane) write_lane(points_[lane].data(), lane, batch_);
  }

  void check_batched_costs() const {
    LaneVector costs = zero_lanes(game_.space().players().size());
    if (!answers([&] { return game_.costs(batch_, points_.size(), costs), true; })) return;
    for (std::size_t i = 0; i < costs.size(); ++i) {
      std::vector<double> plain;
      double largest = 0;
      for (const Joint& x : points_)
        largest = std::max(largest, std::abs(plain.emplace_back(cost_or_nan(game_, i, x))));
      for (std::size_t lane = 0; lane < points_.size(); ++lane) {
        if (!std::isfinite(plain[lane]) || std::abs(costs[i][lane] - plain[lane]) <= kAgreement * largest)
          continue;
        throw std::invalid_argument(fmt::format(
            "{}: at {}, player {} pays {} in {} {} and {} alone",
            by_rows_
                ? "each row of its `costs` must depend on that row of actions alone, and not on chance (for "
                  "noise, use the study's \"noise\")"
                : "its `costs` disagrees with its `cost`, or that changes between calls",
            preview_point(points_[lane]), i, costs[i][lane], by_rows_ ? "row" : "lane", lane, plain[lane]));
      }
    }
  }

  void check_gradients() {
    LaneVector batched = zero_lanes(batch_.size());
    const bool has_batched = answers([&] { return game_.gradients(batch_, points_.size(), batched); });
    for (std::size_t lane = 0; lane < points_.size(); ++lane) {
      Joint plain(batch_.size());
      if (answers([&] { return game_.gradient(points_[lane], plain); }))
        check_gradient("gradient", lane, plain);
      if (has_batched && lane_of(batched, lane) != plain)
        check_gradient(by_rows_ ? "gradient" : "gradients", lane, lane_of(batched, lane));
    }
  }

  /// A potential changes as the cost of the one player who moves does.
  std::string check_potential() const {
    std::string warning;
    for (std::size_t from = 0; from + 1 < points_.size(); ++from) {
      for (const Slice& i : game_.space().players()) {
        const Joint& x = points_[from];
        const Joint y = with_part(x, points_[from + 1], i);
        Lanes potential = 0;
        LaneVector both = in_every_lane(x);
        write_lane(y.data(), 1, both);
        if (!answers([&] { return game_.potentials(both, 2, potential); })) break;
        const double cost = cost_or_nan(game_, i.index, x);
        const double paid = cost_or_nan(game_, i.index, y) - cost;
        const double risen = potential[1] - potential[0];
        const double slack = kAgreement * (std::abs(paid) + 0.1 * (std::abs(cost) + std::abs(potential[0])));
        if (!(std::abs(risen - paid) > slack)) continue;
        const std::string facts =
            fmt::format("from {} to {}, the cost of player {} changes by {:.6g} and the potential by {:.6g}",
                        preview_point(x), preview_point(y), i.index, paid, risen);
        if (risen * paid < 0)
          throw std::invalid_argument("its `potential` disagrees with its `cost`: " + facts);
        warning = "its `potential` is not exact, so potential_gap is not in the units of the costs: " + facts;
      }
    }
    return warning;
  }

 private:
  void check_gradient(const char* name, std::size_t lane, const Joint& gradient) {
    const Joint claimed = along_hulls(game_.space(), gradient);
    Joint x = points_[lane];
    const Scaling scaling = standard_scaling(oracle_, x);
    const std::vector<Axis> axes = axes_of(game_.space().players(), {&x, 1});
    const std::vector<Derivative> derivatives = derivatives_along(game_, axes, kCarefulStep);
    for (const Slice& i : game_.space().players()) {
      for (std::size_t j = i.first; j < i.last; ++j) {
        const Derivative wide = derivatives[j];
        const double scale =
            std::abs(wide.value) + (std::isfinite(scaling.stiffness()[j]) ? 0.1 * scaling.stiffness()[j] : 0);
        if (!std::isfinite(wide.value) ||
            std::abs(claimed[j] - wide.value) <= kAgreement * scale + 100 * wide.error)
          continue;
        // One step may hide a kink or rounding, so a fault must show with two.
        const Derivative narrow = derivatives_along(game_, {&axes[j], 1}, kQuickStep / 8)[0];
        if (!(std::abs(wide.value - narrow.value) < 0.1 * std::abs(claimed[j] - wide.value)) &&
            std::isfinite(claimed[j]))
          continue;
        throw std::invalid_argument(fmt::format(
            "its `{}` disagrees with its `cost`: at {}, it gives {:.9g} for player {}, coordinate {}, where "
            "differences of the cost give {:.9g}. Mend it, or leave it out",
            name, preview_point(x), claimed[j], i.index, j - i.first, wide.value));
      }
    }
  }

  GameOracle& oracle_;
  const Game& game_;
  std::vector<Joint> points_;
  LaneVector batch_;
  /// Such a game's author wrote each function once, over rows.
  bool by_rows_ = game_.solver_capabilities().bulk() != nullptr;
};

}  // namespace

std::string audit_game(const Game& game, const Solution& solution) {
  if (!game.solver_capabilities().needs_audit()) return game.solver_capabilities().warning();
  GameOracle oracle(game);
  Sequence random(5, Purpose::kSearch);
  std::string warning;
  const std::size_t batches = game.space().dimension() <= 100 ? 4 : 1;
  for (std::size_t b = 0; b < batches; ++b) {
    std::vector<Joint> points;
    while (points.size() < kLanes) points.push_back(oracle.random_inner_point(random));
    // Beside the equilibrium, not at it: on a boundary or a kink, a cost has no one slope.
    if (b < solution.equilibria.size() && !solution.on_kink) {
      points[0] = between(solution.equilibria[b].point, points[0], 0x1p-7);
      points[1] = between(solution.equilibria[b].point, points[1], 0x1p-14);
    }
    Audit audit(oracle, std::move(points));
    audit.check_batched_costs();
    audit.check_gradients();
    if (std::string found = audit.check_potential(); warning.empty()) warning = std::move(found);
  }
  return warning;
}

}  // namespace nashlag
