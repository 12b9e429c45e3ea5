// Kelly auctions: bidders split a budget of 1 over resources, and win shares in proportion to their bids.
#include "core/games/adjustable_game.h"
#include "core/games/aggregative.h"
#include "core/games/game_types.h"

namespace nashlag {
namespace {

class KellyGame final : public AdjustableGame {
 public:
  KellyGame(const std::vector<double>& gains, const std::vector<double>& quantities, const Input& reserves)
      : AdjustableGame(std::vector<SetPtr>(gains.size(), make_simplex(quantities.size()))),
        gains_(gains),
        quantities_(quantities),
        reserves_(reserves.number_each(quantities.size(), kPositive)) {}

  std::vector<std::span<double>> coefficients() override { return {gains_, quantities_, reserves_}; }
  std::unique_ptr<AdjustableGame> copy() const override { return std::make_unique<KellyGame>(*this); }

  Proven proven() const override { return {.convex_costs = true}; }

  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    return aggregative_deviations(space(), profiles, std::bind_front(&KellyGame::term, this));
  }
  std::unique_ptr<Objective> social_cost() const override {
    return aggregative_social_cost(space(), false, std::bind_front(&KellyGame::term, this));
  }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    vectorized([&] {
      for (Lanes& cost : by_player) cost = 0;
      for (std::size_t s = 0; s < quantities_.size(); ++s) {
        const Lanes per_bid = quantities_[s] / all_bids(x, s);
        for (const Slice& i : space().players())
          by_player[i.index] += x[i.first + s] * (1 - gains_[i.index] * per_bid);
      }
    });
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    vectorized([&] {
      for (std::size_t s = 0; s < quantities_.size(); ++s) {
        const Lanes total = all_bids(x, s);
        const Lanes curve = quantities_[s] / (total * total);
        for (const Slice& i : space().players())
          out[i.first + s] = 1 - gains_[i.index] * curve * (total - x[i.first + s]);
      }
    });
    return true;
  }

 private:
  AggregativeTerm term(std::size_t i, std::size_t s, const Lanes& x, const Lanes& total) const {
    const Lanes per_bid = 1 / (total + reserves_[s]);
    const Lanes worth = gains_[i] * quantities_[s] * per_bid;
    const Lanes externality = worth * x * per_bid;
    return {x * (1 - worth), 1 - worth + externality, externality};
  }

  Lanes all_bids(ConstLaneSpan x, std::size_t resource) const {
    Lanes total = reserves_[resource];
    for (const Slice& i : space().players()) total += x[i.first + resource];
    return total;
  }

  std::vector<double> gains_;
  std::vector<double> quantities_;
  std::vector<double> reserves_;
};

}  // namespace

GameType kelly_type() {
  return {"kelly",
          "proportional auctions of several resources, on the simplex",
          {{"gains", "a value per unit for each bidder, above 0"},
           {"quantities", "an amount of each resource, above 0"},
           {"reserves", "the seller's own bid, above 0; one number, or one per resource"}},
          [](const Input& input) {
            return std::make_unique<KellyGame>(input["gains"].numbers(kPositive),
                                               input["quantities"].numbers(kPositive), input["reserves"]);
          }};
}

}  // namespace nashlag
