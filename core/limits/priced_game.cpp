#include "core/limits/priced_game.h"

#include "core/game/objective_sum.h"
#include "core/game/restricted_game.h"
#include "core/game/smooth_objective.h"

namespace nashlag {
namespace {

/// If the limits' kinks are mixed, a last player picks the mixes.
std::vector<SetPtr> sets_with_prices(const Game& game, const SharedLimits& limits,
                                     const std::vector<double>& highest) {
  std::vector<SetPtr> sets = {make_box(std::vector<double>(highest.size()), highest)};
  sets.insert(sets.end(), game.space().sets().begin(), game.space().sets().end());
  if (limits.mixes() > 0)
    sets.push_back(make_box(std::vector<double>(limits.mixes()), std::vector<double>(limits.mixes(), 1)));
  return sets;
}

}  // namespace

class PricedGame::WithCharges final : public Deviations {
 public:
  WithCharges(const PricedGame& game, const Profiles& profiles)
      : game_(game),
        profiles_(profiles),
        base_(game.base(), profiles, [&](ConstLaneSpan x) { return game.base_action(x); }) {}

  std::unique_ptr<Objective> own_cost(const Slice& player) override {
    if (player.index == 0) return revenue_forgone();
    auto sum = std::make_unique<ObjectiveSum>();
    sum->add(1, base_.own_cost(player.index - 1));
    sum->add(1, game_.limits_.is_affine() ? affine_charge(player) : charge(player));
    return sum;
  }

 private:
  std::unique_ptr<Objective> revenue_forgone() const {
    LaneVector slopes = zero_lanes(game_.limits_.size());
    LaneVector values = slopes;
    for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
      game_.limits_.values(game_.actions_in(profiles_.joints[s]), profiles_.lanes, values);
      for (std::size_t j = 0; j < values.size(); ++j) slopes[j] += -profiles_.weights[s] * values[j];
    }
    return affine(0, std::move(slopes));
  }

  static std::unique_ptr<Objective> affine(const Lanes& constant, LaneVector slopes) {
    return smooth_objective(true, [constant, slopes = std::move(slopes)](ConstLaneSpan y, LaneSpan gradient) {
      std::ranges::copy(slopes, gradient.begin());
      return Lanes(constant + dot(slopes, y));
    });
  }

  /// The mean charge, and its gradient, with the player's action replaced by `y` unless that is empty.
  Lanes mean_charge(const Slice& player, ConstLaneSpan y, LaneSpan gradient) const {
    const std::size_t prices = game_.limits_.size();
    LaneVector all(game_.limits_.dimension());
    std::ranges::fill(gradient, 0);
    Lanes mean = 0;
    for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
      LaneVector x(profiles_.joints[s].begin(), profiles_.joints[s].end());
      std::ranges::copy(y, &x[player.first]);
      mean += profiles_.weights[s] * game_.charge_at(x, profiles_.lanes);
      game_.limits_.charge_gradient(game_.actions_in(x), LaneSpan(x).first(prices), profiles_.lanes, all);
      for (std::size_t j = 0; j < player.size(); ++j)
        gradient[j] += profiles_.weights[s] * all[player.first - prices + j];
    }
    return mean;
  }

  std::unique_ptr<Objective> affine_charge(const Slice& player) const {
    LaneVector slopes(player.size());
    const Lanes constant = mean_charge(player, zero_lanes(player.size()), slopes);
    return affine(constant, std::move(slopes));
  }

  std::unique_ptr<Objective> charge(const Slice& player) const {
    return smooth_objective(
        true, [this, player](ConstLaneSpan y, LaneSpan gradient) { return mean_charge(player, y, gradient); });
  }

  const PricedGame& game_;
  const Profiles& profiles_;
  BaseDeviations base_;
};

PricedGame::PricedGame(const std::shared_ptr<const Game>& game, SharedLimits limits,
                       std::vector<double> highest_prices)
    : DerivedGame(sets_with_prices(*game, limits, highest_prices), game),
      limits_(std::move(limits)),
      highest_prices_(std::move(highest_prices)) {}

Proven PricedGame::proven() const {
  Proven known = DerivedGame::proven();
  known.theory_settled = false;
  // On a limit's kink each player alone may be stuck, though no one slope of the limit suits them all.
  known.only_stationary = limits_.has_kinks();
  return known;
}

LaneVector PricedGame::base_action(ConstLaneSpan x) const {
  const ConstLaneSpan actions = x.subspan(limits_.size(), base().space().dimension());
  return {actions.begin(), actions.end()};
}

Lanes PricedGame::charge_at(ConstLaneSpan x, std::size_t lanes) const {
  LaneVector values(limits_.size());
  limits_.values(actions_in(x), lanes, values);
  return dot(values, x);
}

void PricedGame::derive_costs(ConstLaneSpan x, ConstLaneSpan base_costs, std::size_t lanes,
                              LaneSpan by_player) const {
  const Lanes charge = charge_at(x, lanes);
  std::ranges::fill(by_player, 0);
  by_player[0] = 0 - charge;
  for (std::size_t i = 0; i < base_costs.size(); ++i) by_player[i + 1] = base_costs[i] + charge;
}

bool PricedGame::gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const {
  const std::size_t m = limits_.size();
  const std::size_t n = base().space().dimension();
  if (!base().gradients(x.subspan(m, n), lanes, out.subspan(m, n))) return false;
  limits_.values(actions_in(x), lanes, out.first(m));
  for (Lanes& slope : out.first(m)) slope = 0 - slope;
  LaneVector prices(x.begin(), x.begin() + static_cast<std::ptrdiff_t>(m));
  std::ranges::copy(x.last(limits_.mixes()), std::back_inserter(prices));
  LaneVector slopes(limits_.dimension() + limits_.mixes());
  limits_.charge_gradient(actions_in(x), prices, lanes, slopes);
  for (std::size_t j = 0; j < limits_.dimension(); ++j) out[m + j] += slopes[j];
  std::ranges::copy(LaneSpan(slopes).last(limits_.mixes()), out.last(limits_.mixes()).begin());
  return true;
}

bool PricedGame::potentials(ConstLaneSpan x, std::size_t lanes, Lanes& out) const {
  if (!base().potentials(base_action(x), lanes, out)) return false;
  out += charge_at(x, lanes);
  return true;
}

std::unique_ptr<Deviations> PricedGame::deviations(const Profiles& profiles) const {
  return std::make_unique<WithCharges>(*this, profiles);
}

std::unique_ptr<Game> PricedGame::without_kinks() const {
  const std::shared_ptr<const Game> game = base().solver_capabilities().without_kinks();
  const std::optional<SharedLimits> limits = limits_.with_mixed_kinks();
  if (!game && !limits) return nullptr;
  return std::make_unique<PricedGame>(game ? game : borrowed(base()), limits.value_or(limits_),
                                      highest_prices_);
}

std::shared_ptr<const Game> charged_game(const std::shared_ptr<const Game>& game, const SharedLimits& limits,
                                         ConstLaneSpan prices) {
  const auto priced = std::make_shared<const PricedGame>(game, limits, std::vector<double>(limits.size(), 1));
  std::vector<std::size_t> players(game->space().players().size());
  std::iota(players.begin(), players.end(), 1);
  LaneVector joint(prices.begin(), prices.end());
  joint.resize(priced->space().dimension(), 0);
  return std::make_shared<const RestrictedGame>(priced, std::move(players), std::move(joint));
}

}  // namespace nashlag
