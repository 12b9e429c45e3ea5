// Murphy, Sherali and Soyster's market: power-law costs, and demand of constant elasticity.
#include "core/games/adjustable_game.h"
#include "core/games/aggregative.h"
#include "core/games/game_types.h"
#include "core/games/intervals.h"

namespace nashlag {
namespace {

class OligopolyGame final : public AdjustableGame {
 public:
  OligopolyGame(const Input& input, const std::vector<double>& costs)
      : AdjustableGame(make_intervals(input["lower"].number_each(costs.size(), kPositive),
                                      input["upper"].number_each(costs.size()), input["upper"])),
        costs_(costs),
        beta_(input["beta"].number_each(costs.size(), kPositive)),
        scale_(input["scale"].number_each(costs.size(), kPositive)),
        demand_(input["demand"].number(kPositive)),
        elasticity_(input["elasticity"].number(Range{.low = 1})) {}

  std::vector<std::span<double>> coefficients() override {
    return {costs_, beta_, scale_, {&demand_, 1}, {&elasticity_, 1}};
  }
  std::unique_ptr<AdjustableGame> copy() const override { return std::make_unique<OligopolyGame>(*this); }

  Proven proven() const override { return {.convex_costs = true}; }

  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    return aggregative_deviations(space(), profiles, std::bind_front(&OligopolyGame::term, this));
  }
  std::unique_ptr<Objective> social_cost() const override {
    return aggregative_social_cost(space(), true, std::bind_front(&OligopolyGame::term, this));
  }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    vectorized([&] {
      const Lanes price = price_at(sum_of(x));
      for (std::size_t i = 0; i < x.size(); ++i) {
        by_player[i] = cost_of(i, x[i], rising_cost(i, x[i]), price);
      }
    });
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    vectorized([&] {
      const Lanes total = sum_of(x);
      const Lanes price = price_at(total);
      for (std::size_t i = 0; i < x.size(); ++i) {
        out[i] = slope_of(i, x[i], rising_cost(i, x[i]), price, total);
      }
    });
    return true;
  }

 private:
  AggregativeTerm term(std::size_t i, std::size_t /*coordinate*/, const Lanes& x, const Lanes& total) const {
    const Lanes price = price_at(total);
    const Lanes rising = rising_cost(i, x);
    return {cost_of(i, x, rising, price), slope_of(i, x, rising, price, total),
            price * x / (elasticity_ * total)};
  }

  Lanes price_at(const Lanes& total) const { return exp(log(demand_ / total) / elasticity_); }
  /// (scale x)^(1 / beta).
  Lanes rising_cost(std::size_t i, const Lanes& x) const { return exp(log(scale_[i] * x) / beta_[i]); }
  Lanes cost_of(std::size_t i, const Lanes& x, const Lanes& rising, const Lanes& price) const {
    return x * (costs_[i] + beta_[i] / (1 + beta_[i]) * rising - price);
  }
  Lanes slope_of(std::size_t i, const Lanes& x, const Lanes& rising, const Lanes& price,
                 const Lanes& total) const {
    return costs_[i] + rising - price * (1 - x / (elasticity_ * total));
  }

  std::vector<double> costs_;
  std::vector<double> beta_;
  std::vector<double> scale_;
  double demand_;
  double elasticity_;
};

}  // namespace

GameType oligopoly_type() {
  return {"oligopoly",
          "quantities sold at the price (demand / total)^(1 / elasticity)",
          {{"demand", "above 0"},
           {"elasticity", "at least 1, which keeps each cost convex"},
           {"scale", "of the rising cost; one number, or one per firm"},
           {"costs", "a unit cost per firm"},
           {"beta", "above 0; one number, or one per firm"},
           {"lower", "above 0; one number, or one per firm"},
           {"upper", "one number, or one per firm"}},
          [](const Input& input) { return std::make_unique<OligopolyGame>(input, input["costs"].numbers()); }};
}

}  // namespace nashlag
