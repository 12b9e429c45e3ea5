#include "core/solver/best_response.h"

#include <algorithm>
#include <cmath>

#include "core/game/axis_costs.h"
#include "core/game/capabilities.h"
#include "core/solver/scaling.h"

namespace nashlag {
namespace {

struct Effort {
  std::size_t stride;  ///< Between the players that are searched.
  std::size_t samples;
  std::size_t starts;
  std::size_t rounds;  ///< Of descent from each.
};

/// A convex cost has no other valley, so a little descent only confirms what is proven.
Effort effort_for(const Game& game) {
  const std::size_t players = game.space().players().size();
  if (game.solver_capabilities().proven().convex_costs)
    return {1 + players * game.space().dimension() / 4000, 1, 1, 3};
  return {1, std::clamp<std::size_t>(8000 / players, 32, 512), players <= 100 ? 6U : 2U, 30};
}

/// Anywhere in the sets, and at every scale near `x` and near the boundary.
std::vector<Joint> samples_around(GameOracle& oracle, const Joint& x, std::size_t count) {
  Sequence random(2, Purpose::kSearch);
  std::vector<Joint> samples;
  while (samples.size() < count) {
    const std::size_t kind = samples.size() % 8;
    const Joint far = kind < 4 ? oracle.random_inner_point(random) : oracle.random_point(random);
    const double tiny = std::ldexp(random.uniform(), -static_cast<int>(random.below(kind == 5 ? 40 : 14)));
    samples.push_back(kind <= 4 ? far : between(x, far, kind == 7 ? 1 - tiny : tiny));
  }
  return samples;
}

/// For a game that has no cheaper way.
class WholeGame final : public Deviations {
 public:
  explicit WholeGame(GameOracle& oracle) : oracle_(oracle) {}

  double cost(const Slice& player, std::span<const double> x) override {
    return cost_or_nan(oracle_.game(), player.index, x);
  }
  Joint own_gradient(const Slice& player, std::span<const double> x) override {
    return oracle_.own_gradient(player, {x.begin(), x.end()});
  }

 private:
  GameOracle& oracle_;
};

/// What the searches of all players share.
struct Surroundings {
  Surroundings(GameOracle& oracle, const Joint& x)
      : effort(effort_for(oracle.game())),
        samples(samples_around(oracle, x, effort.samples)),
        scaling(standard_scaling(oracle, x)),
        point(x),
        deviations(oracle.game().solver_capabilities().deviations(x)) {
    if (!deviations) deviations = std::make_unique<WholeGame>(oracle);
    for (const Joint& sample : std::span(samples).first(std::min<std::size_t>(samples.size(), 4)))
      costs_elsewhere.push_back(costs_or_nan(oracle.game(), sample));
  }

  Effort effort;
  std::vector<Joint> samples;
  Scaling scaling;
  Joint point;  ///< The stationary one, but for the action of the player in hand.
  std::unique_ptr<Deviations> deviations;
  std::vector<Joint> costs_elsewhere;  ///< At the first samples, by player.
};

class ResponseSearch {
 public:
  ResponseSearch(GameOracle& oracle, Surroundings& around, const Slice& player)
      : oracle_(oracle),
        around_(around),
        player_(player),
        point_(around.point),
        present_(option_at(point_)),
        sizes_(&oracle.sizes()[player.first], player.size()) {}

  /// Replaces `best` if it finds a better one.
  void run(Deviation& best) {
    const Effort& effort = around_.effort;
    std::vector<Option> options;
    for (const Joint& sample : around_.samples) {
      Option option = option_at(sample);
      if (!std::isnan(option.cost)) options.push_back(std::move(option));
    }
    std::stable_sort(options.begin(), options.end(),
                     [](const Option& a, const Option& b) { return a.cost < b.cost; });
    const double typical = options.empty() ? 0 : std::abs(options[options.size() / 2].cost);
    const double stake = stake_elsewhere();
    for (const Option& start : spread_out(options, effort.starts)) {
      const Option end = descend(start, effort.rounds);
      const double gain = present_.cost - end.cost;
      const bool real =
          gain > std::min(slack(end.action), 1e-6 * stake) + 1e-13 * (std::abs(present_.cost) + 0.01 * typical);
      if (std::pair(real, gain) > std::pair(best.real, best.gain))
        best = {player_.index, joint_with(end.action), gain, real};
    }
    joint_with(present_.action);
  }

 private:
  struct Option {
    Joint action;  ///< The player's own coordinates.
    double cost;
  };

  Joint& joint_with(const Joint& action) {
    std::copy(action.begin(), action.end(), &point_[player_.first]);
    return point_;
  }

  Option option_at(const Joint& joint) {
    Joint action(&joint[player_.first], &joint[player_.first] + player_.size());
    const double cost = around_.deviations->cost(player_, joint_with(action));
    return {std::move(action), cost};
  }

  /// The best options that lie apart, so that the valley of `x` does not take every start.
  std::vector<Option> spread_out(const std::vector<Option>& sorted, std::size_t count) const {
    std::vector<Option> starts;
    for (const Option& option : sorted) {
      const auto near = [&](const Option& start) {
        for (std::size_t j = 0; j < sizes_.size(); ++j) {
          if (std::abs(start.action[j] - option.action[j]) > 0.2 * sizes_[j]) return false;
        }
        return true;
      };
      if (starts.size() < count && std::none_of(starts.begin(), starts.end(), near)) starts.push_back(option);
    }
    return starts;
  }

  /// Projected gradient steps, whose length is a share of the set's size.
  Option descend(Option option, std::size_t rounds) {
    double share = 0.25;
    for (std::size_t round = 0; round < rounds; ++round, share = std::min(4 * share, 1e3)) {
      const Joint gradient = around_.deviations->own_gradient(player_, joint_with(option.action));
      double steepest = 0;
      for (std::size_t j = 0; j < gradient.size(); ++j)
        steepest = std::max(steepest, std::abs(gradient[j]) * sizes_[j]);
      if (!all_finite(gradient) || steepest == 0) break;
      for (;; share /= 4) {
        for (std::size_t j = 0; j < gradient.size(); ++j)
          point_[player_.first + j] =
              option.action[j] - share * sizes_[j] * (gradient[j] * sizes_[j] / steepest);
        oracle_.project_own(player_, point_);
        Option next = option_at(point_);
        if (share < 1e-9 || next.action == option.action) return option;
        if (!(next.cost < option.cost)) continue;
        option = std::move(next);
        break;
      }
    }
    return option;
  }

  /// How much the cost differs elsewhere in the game. Beside a spike, the slope is no guide to what is small.
  double stake_elsewhere() const {
    double stake = 0;
    for (const Joint& costs : around_.costs_elsewhere) {
      const double change = std::abs(costs[player_.index] - present_.cost);
      if (std::isfinite(change)) stake = std::max(stake, change);
    }
    return stake;
  }

  /// What the move could gain from a slope that is left at a certified point.
  double slack(const Joint& action) const {
    double total = 0;
    for (std::size_t j = 0; j < action.size(); ++j) {
      const double move = std::abs(action[j] - present_.action[j]);
      total +=
          around_.scaling.stiffness()[player_.first + j] * (move + around_.scaling.length()[player_.first + j]);
    }
    return 10 * standard_for(oracle_).residual * total;
  }

  GameOracle& oracle_;
  Surroundings& around_;
  const Slice& player_;
  Joint& point_;
  Option present_;
  std::span<const double> sizes_;  ///< By own coordinate.
};

}  // namespace

Deviation best_deviation(GameOracle& oracle, const Joint& x) {
  Surroundings around(oracle, x);
  const std::span<const Slice> players = oracle.space().players();
  Deviation best;
  for (std::size_t i = 0; i < players.size(); i += around.effort.stride)
    ResponseSearch(oracle, around, players[i]).run(best);
  return best;
}

}  // namespace nashlag
