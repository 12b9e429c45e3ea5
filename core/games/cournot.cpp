// Firms choose quantities, and the price falls linearly with their sum S.
#include "core/games/adjustable_game.h"
#include "core/games/aggregative.h"
#include "core/games/game_types.h"
#include "core/games/intervals.h"

namespace nashlag {
namespace {

class CournotGame final : public AdjustableGame {
 public:
  CournotGame(const Input& input, const std::vector<double>& costs)
      : AdjustableGame(make_intervals(std::vector<double>(costs.size()),
                                      input["capacity"].number_each(costs.size()), input["capacity"])),
        costs_(costs),
        intercept_(input["intercept"].number()),
        slope_(input["slope"].number(kPositive)) {}

  std::vector<std::span<double>> coefficients() override { return {costs_, {&intercept_, 1}, {&slope_, 1}}; }
  std::unique_ptr<AdjustableGame> copy() const override { return std::make_unique<CournotGame>(*this); }

  Proven proven() const override {
    return {.convex_costs = true, .one_equilibrium = true, .theory_settled = true};
  }

  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    return aggregative_deviations(space(), profiles, std::bind_front(&CournotGame::term, this));
  }
  std::unique_ptr<Objective> social_cost() const override {
    return aggregative_social_cost(space(), true, std::bind_front(&CournotGame::term, this));
  }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    vectorized([&] {
      const Lanes price = intercept_ - slope_ * sum_of(x);
      for (std::size_t i = 0; i < x.size(); ++i) by_player[i] = x[i] * (costs_[i] - price);
    });
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    vectorized([&] {
      const Lanes price = intercept_ - slope_ * sum_of(x);
      for (std::size_t i = 0; i < x.size(); ++i) out[i] = costs_[i] - price + slope_ * x[i];
    });
    return true;
  }

  bool potentials(ConstLaneSpan x, std::size_t /*lanes*/, Lanes& out) const override {
    const Lanes total = sum_of(x);
    out = slope_ / 2 * total * total;
    for (std::size_t i = 0; i < x.size(); ++i) out += x[i] * (costs_[i] - intercept_ + slope_ / 2 * x[i]);
    return true;
  }

 private:
  AggregativeTerm term(std::size_t i, std::size_t /*coordinate*/, const Lanes& x, const Lanes& total) const {
    const Lanes margin = costs_[i] - intercept_ + slope_ * total;
    return {x * margin, margin + slope_ * x, slope_ * x};
  }

  std::vector<double> costs_;
  double intercept_;
  double slope_;
};

}  // namespace

GameType cournot_type() {
  return {"cournot",
          "quantities sold at the price intercept - slope * total",
          {{"intercept", "the price at no supply"},
           {"slope", "above 0"},
           {"costs", "a unit cost per firm"},
           {"capacity", "one number, or one per firm"}},
          [](const Input& input) { return std::make_unique<CournotGame>(input, input["costs"].numbers()); }};
}

}  // namespace nashlag
