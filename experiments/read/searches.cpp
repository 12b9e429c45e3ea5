#include "experiments/read/searches.h"

#include <algorithm>
#include <cmath>

#include "core/game/pseudo_gradient.h"
#include "core/game/refusal.h"
#include "core/random/streams.h"
#include "experiments/read/coverage.h"
#include "experiments/search/rounds.h"

namespace nashlag {
namespace {

/// A linear axis is this many moves long.
constexpr double kLinearMoves = 3;

/// 1 if none is positive and finite.
double typical(std::vector<double> values) {
  std::erase_if(values, [](double value) { return !(value > 0 && std::isfinite(value)); });
  std::ranges::sort(values);
  return values.empty() ? 1 : values[values.size() / 2];
}

/// Of the players who follow one method.
struct PartUnits {
  double least_radius = HUGE_VAL;
  double action = 1;
  double cost = 1;
};

PartUnits units_for(const MethodEntry& method, std::optional<std::size_t> part, const GameUnits& game) {
  PartUnits units;
  std::vector<double> radii;
  std::vector<double> slopes;
  for (std::size_t i = 0; i < game.slopes.size(); ++i) {
    if (method.part_of(i) != part || std::isinf(game.inner_radii[i])) continue;
    units.least_radius = std::min(units.least_radius, game.inner_radii[i]);
    radii.push_back(game.inner_radii[i]);
    slopes.push_back(game.slopes[i]);
  }
  units.action = typical(radii);
  units.cost = units.action * typical(slopes);
  return units;
}

SearchAxis axis_for(const MethodNumber& number, const PartUnits& units) {
  const Tunable& tunable = *number.search;
  SearchAxis axis{number.field,
                  number.whole ? SearchAxis::kWhole : tunable.linear ? SearchAxis::kLinear : SearchAxis::kLog,
                  tunable.low,
                  tunable.high,
                  number.declared,
                  number.fallback};
  if (!std::isfinite(axis.start) || (!tunable.linear && axis.start <= 0)) axis.start = 1;
  axis.start *= power_of_ten(tunable.action_power * decimal_log(units.action) +
                             tunable.cost_power * decimal_log(units.cost));
  const auto [least, most] = std::ranges::minmax(number.given.empty() ? std::vector{axis.start} : number.given);
  const double span = std::isfinite(axis.high - axis.low) ? axis.high - axis.low
                      : most > least                      ? most - least
                      : most != 0                         ? std::abs(most)
                                                          : 1;
  axis.unit = span / kLinearMoves;
  // A number without a known unit starts where its grid lies.
  if (!number.given.empty() && tunable.action_power == 0 && tunable.cost_power == 0)
    axis.start = number.given[number.given.size() / 2];
  return axis;
}

/// One entry's search on one game, which all settings of that game begin alike.
class SearchStart {
 public:
  SearchStart(const MethodEntry& method, const GameUnits& game, double iterations)
      : numbers_(method.numbers()), values_(method.values_at(0)) {
    for (std::size_t n = 0; n < numbers_.size(); ++n) {
      if (numbers_[n].declared && !numbers_[n].search) search_.held.push_back(numbers_[n].field);
      if (!numbers_[n].search) continue;
      places_.push_back(n);
      search_.axes.push_back(axis_for(numbers_[n], units_for(method, numbers_[n].part, game)));
    }
    for (std::size_t n = 0; n < numbers_.size(); ++n) {
      if (numbers_[n].key == "step.scale" || numbers_[n].key == "radius.scale")
        bind_schedule(n, units_for(method, numbers_[n].part, game), iterations);
    }
    SearchPoint start;
    for (SearchAxis& axis : search_.axes)
      start.push_back(axis.start = std::clamp(axis.start, axis.low, axis.high));
    const auto has_grid = [&](std::size_t n) { return !numbers_[n].given.empty(); };
    for (std::size_t p = 0; p < method.size() && std::ranges::any_of(places_, has_grid); ++p)
      add_grid_point(method.values_at(p), search_.position_of(start));
  }

  const Search& search() const { return search_; }
  /// Of all numbers that are not searched.
  const std::vector<double>& values() const { return values_; }
  /// Of each axis among the numbers.
  const std::vector<std::size_t>& places() const { return places_; }

 private:
  std::optional<std::size_t> axis_of(std::size_t number) const {
    const auto at = std::ranges::find(places_, number);
    return at == places_.end() ? std::nullopt : std::optional<std::size_t>(at - places_.begin());
  }

  /// A schedule's numbers are its scale, offset, exponent and max, in that order.
  void bind_schedule(std::size_t scale, const PartUnits& units, double iterations) {
    const std::size_t offset = scale + 1;
    const std::size_t exponent = scale + 2;
    const std::size_t max = scale + 3;
    const bool is_radius = numbers_[scale].key == "radius.scale";
    // Any radius can then be tried: it stays at the widest that fits until its schedule falls below that.
    if (is_radius && (axis_of(scale) || axis_of(offset) || axis_of(exponent)))
      values_[max] = std::min(values_[max], units.least_radius);
    if (is_radius && axis_of(max)) {
      SearchAxis& axis = search_.axes[*axis_of(max)];
      axis.high = std::clamp(units.least_radius, axis.low, axis.high);
    }
    if (!axis_of(scale) || search_.axes[*axis_of(scale)].scale != SearchAxis::kLog) return;
    SearchAxis& axis = search_.axes[*axis_of(scale)];
    axis.horizon = iterations + values_[offset];
    axis.exponent_axis = axis_of(exponent);
    axis.exponent = axis.exponent_axis ? search_.axes[*axis.exponent_axis].start : values_[exponent];
    if (!axis_of(max) && !axis_of(offset)) axis.cap = values_[max];
    if (is_radius) axis.start *= std::min(units.least_radius / units.action, 1.0);
    // Under another exponent, the start keeps the default's value at a tenth of the run.
    axis.start *= power_of_ten((axis.exponent - numbers_[exponent].fallback) *
                               decimal_log(iterations / 10 + values_[offset]));
  }

  /// The axes for which the study gives no values stand at their start.
  void add_grid_point(const std::vector<double>& values, Position position) {
    SearchPoint point = search_.point_at(position);
    const auto take_given = [&] {
      for (std::size_t a = 0; a < places_.size(); ++a) {
        if (!numbers_[places_[a]].given.empty()) point[a] = values[places_[a]];
      }
    };
    take_given();
    // A scale that is not given follows an exponent that is.
    const Position given = search_.position_of(point);
    for (std::size_t a = 0; a < places_.size(); ++a) {
      if (!numbers_[places_[a]].given.empty()) position[a] = given[a];
    }
    point = search_.point_at(position);
    take_given();
    if (std::ranges::count(search_.points, point) == 0) search_.points.push_back(std::move(point));
  }

  const std::vector<MethodNumber>& numbers_;
  std::vector<double> values_;
  std::vector<std::size_t> places_;
  Search search_ = {0, 0};
};

}  // namespace

GameUnits units_of(const Game& game) {
  const Space& space = game.space();
  Sequence random(0, Purpose::kSearch);
  LaneVector x(space.dimension());
  for (const Slice& i : space.players()) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::vector<double> point = space.sets()[i.index]->random_point(random);
      for (std::size_t j = 0; j < i.size(); ++j) x[i.first + j][lane] = point[j];
    }
  }
  LaneVector gradient(space.dimension());
  try {
    pseudo_gradients(game, x, kLanes, gradient);
  } catch (const std::exception& fault) {
    if (is_machine_fault(fault)) throw;
    std::ranges::fill(gradient, Lanes(0));  // The runs will tell of it.
  }
  GameUnits units;
  for (const Slice& i : space.players()) {
    const Set& set = *space.sets()[i.index];
    units.inner_radii.push_back(offers_choice(set) ? set.inner_ball().radius : HUGE_VAL);
    std::vector<double> squares(kLanes);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      for (std::size_t j = i.first; j < i.last; ++j) squares[lane] += gradient[j][lane] * gradient[j][lane];
    }
    const bool is_known = std::ranges::any_of(squares, [](double square) { return square > 0; });
    units.slopes.push_back(is_known ? std::sqrt(typical(squares)) : kNone);
  }
  return units;
}

void add_game_searches(const std::shared_ptr<const MethodEntry>& method, std::size_t entry, std::size_t game,
                       const GameUnits& units, Study& study) {
  Plan& plan = study.plan;
  const SearchStart start(*method, units, plan.recorded.back());
  const auto method_at = [method, fixed = start.values(), places = start.places()](const SearchPoint& point) {
    std::vector<double> values = fixed;
    for (std::size_t a = 0; a < places.size(); ++a) values[places[a]] = point[a];
    return method->with_values(values);
  };
  Search search = start.search();
  search.entry = entry;
  add_first_round(search, {plan.budget, plan.seeds.size()});
  // A method that does not suit the game, or the noise, gets one point, and so one warning.
  const auto cannot_run = [&](const SearchPoint& point) {
    return !objection_to(method_at(point).second.mix, study.games[game]).empty();
  };
  if (std::ranges::all_of(search.points, cannot_run)) search.points.resize(1);
  const MethodMix mix = method_at(search.points[0]).second.mix;
  for (std::size_t d = 0; d < study.delays.size(); ++d) {
    for (std::size_t o = 0; o < study.observations.size(); ++o) {
      const bool follows = !plan.searches.empty() && plan.searches.back().entry == entry;
      search.variant = follows ? plan.searches.back().variant + 1 : 0;
      plan.searches.push_back(search);
      if (!objection_to_noise(mix, study.games[game], study.observations[o].noise).empty())
        plan.searches.back().points.resize(1);
      study.makers.push_back({{game, 0, d, o}, method_at});
    }
  }
}

}  // namespace nashlag
