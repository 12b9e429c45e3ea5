#include "core/drift/drifting_game.h"

#include <cmath>

#include "core/drift/unit_prices.h"
#include "core/game/axis_costs.h"
#include "core/game/oracle.h"
#include "core/game/pseudo_gradient.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

template <class Tree>
void collect_numbers(Tree& value, std::vector<Tree*>& numbers) {
  if (value.is(Value::Kind::kNumber)) numbers.push_back(&value);
  for (Tree& item : value.items) collect_numbers(item, numbers);
}

template <class Tree>
std::vector<Tree*> numbers_along(Tree& game, const std::vector<std::vector<std::size_t>>& paths) {
  std::vector<Tree*> numbers;
  for (const std::vector<std::size_t>& path : paths) {
    Tree* value = &game;
    for (const std::size_t place : path) value = &value->items[place];
    collect_numbers(*value, numbers);
  }
  return numbers;
}

/// Each drift at its first extreme, or at its last.
std::vector<double> values_at_end(std::span<const Drift> drifts, bool last) {
  std::vector<double> values;
  for (const Drift& drift : drifts) {
    const auto extremes = drift.extremes();
    std::ranges::copy(last ? extremes.back() : extremes.front(), std::back_inserter(values));
  }
  return values;
}

/// Values between the two ends, of which none is 0.
std::vector<double> usual_values(std::span<const Drift> drifts) {
  std::vector<double> values = values_at_end(drifts, false);
  const std::vector<double> others = values_at_end(drifts, true);
  for (std::size_t p = 0; p < values.size(); ++p) {
    values[p] += 0.382 * (others[p] - values[p]);
    if (values[p] == 0) values[p] = 0x1p-100;
  }
  return values;
}

}  // namespace

std::vector<const Value*> DriftingKeys::numbers() const { return numbers_along(game, paths); }

std::vector<double> DriftingKeys::values() const {
  std::vector<double> values;
  for (const Value* number : numbers()) values.push_back(number->number);
  return values;
}

Value DriftingKeys::with(std::span<const double> values) const {
  Value changed = game;
  auto value = values.begin();
  for (Value* number : numbers_along(changed, paths)) *number = Value::of(*value++);
  return changed;
}

/// It keeps one game for all lanes, or one for each if the drift is random.
class DriftingGame::ByGames final : public DriftingCosts {
 public:
  explicit ByGames(const DriftingGame& source) : source_(source), made_(source.is_random() ? kLanes : 1) {
    for (std::size_t lane = 0; lane < made_.size() && source.coefficients_; ++lane)
      adjusted_.emplace_back(*source.coefficients_);
  }

  void move_to(ConstLaneSpan values) override {
    values_ = values;
    current_ = 0;
  }

  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) override {
    ask(x, lanes, by_player, [](const Game& game, auto... arguments) { game.costs(arguments...); });
  }

  void pseudo_gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) override {
    ask(x, lanes, out, nashlag::pseudo_gradients);
  }

 private:
  const Game& game_of(std::size_t lane) {
    const bool is_stale = (current_ >> lane & 1) == 0;
    current_ |= 1U << lane;
    if (adjusted_.empty())
      return *(is_stale ? made_[lane] = source_.stage(lane_of(values_, lane)) : made_[lane]);
    if (is_stale) adjusted_[lane].move_to(values_, lane);
    return adjusted_[lane].game();
  }

  template <class Question>
  void ask(ConstLaneSpan x, std::size_t lanes, LaneSpan out, const Question& question) {
    if (made_.size() == 1) return question(game_of(0), x, lanes, out);
    moved_.assign(x.begin(), x.end());
    answer_.resize(out.size(), 0);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      for (std::size_t j = 0; j < x.size(); ++j) moved_[j][0] = x[j][lane];
      question(game_of(lane), ConstLaneSpan(moved_), std::size_t{1}, LaneSpan(answer_));
      for (std::size_t j = 0; j < out.size(); ++j) out[j][lane] = answer_[j][0];
    }
  }

  const DriftingGame& source_;
  ConstLaneSpan values_;
  unsigned current_ = 0;  ///< A bit for each game that has the values.
  std::vector<std::shared_ptr<const Game>> made_;
  std::vector<CoefficientMap::Adjusted> adjusted_;
  LaneVector moved_, answer_;
};

DriftingGame::DriftingGame(std::vector<Drift> drifts, DriftingKeys keys, const Input& place, Make make,
                           std::shared_ptr<const Game> first)
    : drifts_(std::move(drifts)),
      keys_(std::move(keys)),
      place_(place),
      make_(std::move(make)),
      first_(std::move(first)) {
  own_costs_ = first_->solver_capabilities().drifting_costs(input_of(keys_.game), keys_.numbers());
  if (dynamic_cast<const AdjustableGame*>(first_.get()) != nullptr) {
    coefficients_ = CoefficientMap::find(
        [&](std::span<const double> values) { return make_(input_of(keys_.with(values))); },
        usual_values(drifts_));
  }
  if (coefficients_ && !plays_true()) coefficients_.reset();
  if (coefficients_ && is_random()) own_costs_ = as_unit_prices(*coefficients_, first_, keys_.values());
  if (own_costs_ && !plays_true()) own_costs_ = nullptr;
}

bool DriftingGame::plays_true() const {
  const Space& space = first_->space();
  const LaneVector x = sample_of(*first_);
  const std::unique_ptr<DriftingCosts> quick = costs_in_play();
  LaneVector costs = zero_lanes(space.players().size());
  for (const bool last : {false, true}) {
    const std::vector<double> values = values_at_end(drifts_, last);
    const LaneVector expected = costs_or_nan(*make_(input_of(keys_.with(values))), x, kLanes);
    const LaneVector in_lanes = in_every_lane(values);
    quick->move_to(in_lanes);
    quick->costs(x, kLanes, costs);
    for (std::size_t i = 0; i < costs.size(); ++i) {
      if (!(sum_of_lanes(magnitude_of(costs[i] - expected[i])) <=
            1e-12 * sum_of_lanes(magnitude_of(expected[i]))))
        return false;
    }
  }
  return true;
}

std::shared_ptr<const Game> DriftingGame::stage(std::span<const double> values) const {
  if (coefficients_) {
    CoefficientMap::Adjusted adjusted(*coefficients_);
    adjusted.move_to(in_every_lane(values), 0);
    return adjusted.game().copy();
  }
  const Value keys = keys_.with(values);
  const std::shared_ptr<const Game> remade = first_->solver_capabilities().remade(input_of(keys));
  return remade ? remade : make_(input_of(keys));
}

std::unique_ptr<DriftingCosts> DriftingGame::costs_in_play() const {
  return own_costs_ ? own_costs_() : std::make_unique<ByGames>(*this);
}

}  // namespace nashlag
