#include "core/solver/best_response.h"

#include <algorithm>
#include <cmath>

#include "core/games/batch_game.h"
#include "core/solver/differences.h"
#include "core/solver/gauge.h"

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
  if (proven_of(game).convex_costs) return {1 + players * game.space().dimension() / 4000, 1, 1, 3};
  return {1, std::clamp<std::size_t>(8000 / players, 32, 512), players <= 100 ? 6U : 2U, 30};
}

/// Anywhere in the sets, and at every scale near `x` and near the boundary.
std::vector<Joint> samples_around(Terrain& terrain, const Joint& x, std::size_t count) {
  Sequence random(2, Purpose::kSearch);
  std::vector<Joint> samples;
  while (samples.size() < count) {
    const std::size_t kind = samples.size() % 8;
    const Joint far = kind < 4 ? terrain.random_inner_point(random) : terrain.random_point(random);
    const double tiny = std::ldexp(random.uniform(), -static_cast<int>(random.below(kind == 5 ? 40 : 14)));
    samples.push_back(kind <= 4 ? far : between(x, far, kind == 7 ? 1 - tiny : tiny));
  }
  return samples;
}

class ResponseSearch {
 public:
  ResponseSearch(Terrain& terrain, const Gauge& gauge, const Slice& player, const Joint& x)
      : terrain_(terrain), gauge_(gauge), player_(player), point_(x), present_(option_at(x)) {
    for (const Block& block : terrain.blocks()) {
      if (block.first >= player.first && block.last <= player.last)
        sizes_.resize(block.last - player.first, block.size);
    }
  }

  Deviation run(const std::vector<Joint>& samples, const Effort& effort) {
    std::vector<Option> options;
    for (const Joint& sample : samples) {
      Option option = option_at(sample);
      if (!std::isnan(option.cost)) options.push_back(std::move(option));
    }
    std::stable_sort(options.begin(), options.end(),
                     [](const Option& a, const Option& b) { return a.cost < b.cost; });
    const double typical = options.empty() ? 0 : std::abs(options[options.size() / 2].cost);
    const double stake = stake_among(samples);
    Deviation best;
    for (const Option& start : spread_out(options, effort.starts)) {
      const Option end = descend(start, effort.rounds);
      const double gain = present_.cost - end.cost;
      const bool real =
          gain > std::min(slack(end.action), 1e-6 * stake) + 1e-13 * (std::abs(present_.cost) + 0.01 * typical);
      if (std::pair(real, gain) > std::pair(best.real, best.gain))
        best = {player_.index, joint_with(end.action), gain, real};
    }
    return best;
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
    const double cost = cost_or_nan(terrain_.game(), player_.index, joint_with(action));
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
      const Joint slope = terrain_.own_field(player_, joint_with(option.action));
      double steepest = 0;
      for (std::size_t j = 0; j < slope.size(); ++j)
        steepest = std::max(steepest, std::abs(slope[j]) * sizes_[j]);
      if (!all_finite(slope) || steepest == 0) break;
      for (;; share /= 4) {
        for (std::size_t j = 0; j < slope.size(); ++j)
          point_[player_.first + j] = option.action[j] - share * sizes_[j] * (slope[j] * sizes_[j] / steepest);
        terrain_.project_own(player_, point_);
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
  double stake_among(const std::vector<Joint>& samples) const {
    double stake = 0;
    for (const Joint& sample : std::span(samples).first(std::min<std::size_t>(samples.size(), 4))) {
      const double change = std::abs(cost_or_nan(terrain_.game(), player_.index, sample) - present_.cost);
      if (std::isfinite(change)) stake = std::max(stake, change);
    }
    return stake;
  }

  /// What the move could gain from a slope that is left at a certified point.
  double slack(const Joint& action) const {
    double total = 0;
    for (std::size_t j = 0; j < action.size(); ++j) {
      const double move = std::abs(action[j] - present_.action[j]);
      total += gauge_.stiffness()[player_.first + j] * (move + gauge_.length()[player_.first + j]);
    }
    return 10 * standard_for(terrain_).residual * total;
  }

  Terrain& terrain_;
  const Gauge& gauge_;
  const Slice& player_;
  Joint point_;
  Option present_;
  Joint sizes_;  ///< By own coordinate.
};

}  // namespace

Deviation best_deviation(Terrain& terrain, const Joint& x) {
  const Effort effort = effort_for(terrain.game());
  const std::vector<Joint> samples = samples_around(terrain, x, effort.samples);
  const Gauge gauge = standard_gauge(terrain, x);
  const std::span<const Slice> players = terrain.space().players();
  Deviation best;
  for (std::size_t i = 0; i < players.size(); i += effort.stride) {
    Deviation found = ResponseSearch(terrain, gauge, players[i], x).run(samples, effort);
    if (std::pair(found.real, found.gain) > std::pair(best.real, best.gain)) best = std::move(found);
  }
  return best;
}

}  // namespace nashlag
