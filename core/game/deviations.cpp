#include "core/game/deviations.h"

#include <algorithm>
#include <numeric>

#include "core/game/bulk_game.h"
#include "core/game/differences.h"
#include "core/game/oracle.h"
#include "core/game/refusal.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

/// The numbers in the joint actions that are worked on at once.
constexpr std::size_t kNumbersAtOnce = 32768;

/// The cost of the first of the `movers`, as a function of all their actions, from the game's public functions.
class BlackBoxCost final : public Objective {
 public:
  BlackBoxCost(const Game& game, const Profiles& profiles, std::span<const Slice> movers, bool has_gradient)
      : game_(game),
        profiles_(profiles),
        movers_(movers),
        own_{movers.front().index, movers.front().first, movers.back().last},
        has_gradient_(has_gradient) {}

  bool has_gradient() const override { return has_gradient_; }
  bool is_convex(std::size_t /*lane*/) override { return game_.solver_capabilities().proven().convex_costs; }

  Lanes value(ConstLaneSpan point, LaneSpan gradient) override {
    std::ranges::fill(gradient, 0);
    if (!gradient.empty()) has_gradient_ ? add_gradients(point, gradient) : add_differences(point, gradient);
    Lanes mean = 0;
    values(point, {&mean, 1});
    return mean;
  }

  void values(ConstLaneSpan points, LaneSpan out) override {
    std::ranges::fill(out, 0);
    // A game of ours is written for batches, but a user's may be far quicker for one player alone.
    if (!game_.solver_capabilities().needs_audit()) {
      for (std::size_t p = 0; p < out.size(); ++p) {
        for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
          const ConstLaneSpan x = profile_with(points.subspan(p * own_.size(), own_.size()), s);
          out[p] += profiles_.weights[s] * costs_or_nan(game_, x, profiles_.lanes)[own_.index];
        }
      }
      return;
    }
    const BulkGame* bulk = game_.solver_capabilities().bulk();
    for_joint_actions(points, [&](std::span<const Term> terms, std::span<const Joint> joints) {
      Joint rows;
      if (bulk != nullptr) {
        for (const Joint& joint : joints) rows.insert(rows.end(), joint.begin(), joint.end());
        rows = bulk->bulk_costs(rows);
      }
      for (std::size_t t = 0; t < terms.size(); ++t) {
        const double cost = bulk != nullptr ? rows[t * game_.space().players().size() + own_.index]
                                            : cost_or_nan(game_, own_.index, joints[t]);
        out[terms[t].point][terms[t].lane] += terms[t].weight * cost;
      }
    });
  }

 private:
  struct Term {
    std::size_t point;
    std::size_t lane;
    double weight;
  };

  /// Puts each point into each profile, lane by lane, and hands those on in portions.
  template <class Visit>
  void for_joint_actions(ConstLaneSpan points, const Visit& visit) {
    const std::size_t n = game_.space().dimension();
    std::vector<Term> terms;
    const auto hand_on = [&] {
      if (!terms.empty()) visit(terms, std::span(joints_).first(terms.size()));
      terms.clear();
    };
    for (std::size_t p = 0; p < points.size() / own_.size(); ++p) {
      for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
        for (std::size_t lane = 0; lane < profiles_.lanes; ++lane) {
          if (joints_.size() == terms.size()) joints_.emplace_back(n);
          Joint& joint = joints_[terms.size()];
          read_lane(profiles_.joints[s], lane, joint.data());
          read_lane(points.subspan(p * own_.size(), own_.size()), lane, &joint[own_.first]);
          // A run that has diverged has no action to respond to.
          if (all_finite(joint)) terms.push_back({p, lane, profiles_.weights[s]});
        }
        if (terms.size() * n >= kNumbersAtOnce) hand_on();
      }
    }
    hand_on();
  }

  ConstLaneSpan profile_with(ConstLaneSpan point, std::size_t profile) {
    batch_.assign(profiles_.joints[profile].begin(), profiles_.joints[profile].end());
    std::ranges::copy(point, &batch_[own_.first]);
    return batch_;
  }

  void add_gradients(ConstLaneSpan point, LaneSpan gradient) {
    LaneVector all = zero_lanes(game_.space().dimension());
    for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
      const ConstLaneSpan x = profile_with(point, s);
      // If it refuses one lane, the others must not notice.
      if (!answers([&] { return game_.gradients(x, profiles_.lanes, all); })) {
        for (std::size_t lane = 0; lane < profiles_.lanes; ++lane) {
          LaneVector alone = zero_lanes(x.size());
          const bool answered =
              answers([&] { return game_.gradients(in_every_lane(lane_of(x, lane)), 1, alone); });
          for (std::size_t j = own_.first; j < own_.last; ++j)
            all[j][lane] = answered ? alone[j][0] : std::nan("");
        }
      }
      for (std::size_t j = 0; j < own_.size(); ++j) gradient[j] += profiles_.weights[s] * all[own_.first + j];
    }
  }

  void add_differences(ConstLaneSpan point, LaneSpan gradient) {
    for_joint_actions(point, [&](std::span<const Term> terms, std::span<Joint> joints) {
      const Joint derivatives = rough_derivatives_along(game_, axes_of(movers_, joints));
      for (std::size_t t = 0; t < terms.size(); ++t) {
        for (std::size_t j = 0; j < own_.size(); ++j)
          gradient[j][terms[t].lane] += terms[t].weight * derivatives[t * own_.size() + j];
      }
    });
  }

  const Game& game_;
  const Profiles& profiles_;
  std::span<const Slice> movers_;
  Slice own_;
  bool has_gradient_;
  std::vector<Joint> joints_;
  LaneVector batch_;
};

class BlackBoxDeviations final : public Deviations {
 public:
  /// A simulator's gradient is asked for one batch at a time, so its differences are quicker.
  BlackBoxDeviations(const Game& game, const Profiles& profiles) : game_(game), profiles_(profiles) {
    LaneVector unused = zero_lanes(game.space().dimension());
    has_gradient_ = game.solver_capabilities().bulk() == nullptr &&
                    answers([&] { return game.gradients(in_every_lane(game.space().centre()), 1, unused); });
  }

  std::unique_ptr<Objective> own_cost(const Slice& player) override {
    return std::make_unique<BlackBoxCost>(game_, profiles_, game_.space().players().subspan(player.index, 1),
                                          has_gradient_);
  }

 private:
  const Game& game_;
  const Profiles& profiles_;
  bool has_gradient_;
};

/// Every player pays the sum of the costs in another game.
class TeamGame final : public BulkGame {
 public:
  TeamGame(const Game& game, std::function<void()> stop_check)
      : BulkGame(game.space().sets(), SearchDepth::kThorough),
        game_(game),
        stop_check_(std::move(stop_check)) {}

  std::vector<double> bulk_costs(std::span<const double> points) const override {
    stop_check_();
    std::vector<double> rows = cost_rows(game_, points);
    for (std::span<double> rest = rows; !rest.empty(); rest = rest.subspan(space().players().size())) {
      const std::span<double> row = rest.first(space().players().size());
      std::ranges::fill(row, std::accumulate(row.begin(), row.end(), 0.0));
    }
    return rows;
  }

 private:
  const Game& game_;
  std::function<void()> stop_check_;
};

}  // namespace

std::unique_ptr<Deviations> deviations_of(const Game& game, const Profiles& profiles) {
  std::unique_ptr<Deviations> own = game.solver_capabilities().deviations(profiles);
  if (own) return own;
  const BulkGame* bulk = game.solver_capabilities().bulk();
  const bool asks_many = bulk != nullptr && profiles.joints.size() >= 32;
  return std::make_unique<BlackBoxDeviations>(asks_many ? bulk->for_long_calls() : game, profiles);
}

std::shared_ptr<Objective> social_cost_of(const Game& game, std::function<void()> stop_check) {
  if (std::unique_ptr<Objective> own = game.solver_capabilities().social_cost()) return own;
  struct Parts {
    Parts(const Game& whole, std::function<void()> check) : team(whole, std::move(check)) {}

    TeamGame team;
    LaneVector centre = in_every_lane(team.space().centre());
    Profiles profiles = {{centre}, {1}, 1};
    BlackBoxCost cost = {team, profiles, team.space().players(), false};
  };
  const auto parts = std::make_shared<Parts>(game, std::move(stop_check));
  return {parts, &parts->cost};
}

}  // namespace nashlag
