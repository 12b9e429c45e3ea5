#include "core/drift/unit_prices.h"

#include <cmath>

#include "core/game/oracle.h"

namespace nashlag {
namespace {

struct PricedCoordinates {
  /// A number's change, times the factor, is the change of a slope.
  struct Entry {
    std::size_t number, player, coordinate;
    double factor;
  };

  std::shared_ptr<const Game> first;
  std::vector<double> values;
  std::vector<Entry> entries = {};
};

class UnitPrices final : public DriftingCosts {
 public:
  explicit UnitPrices(std::shared_ptr<const PricedCoordinates> priced)
      : priced_(std::move(priced)), changes_(priced_->values.size()) {}

  void move_to(ConstLaneSpan values) override {
    vectorized([&] {
      for (std::size_t p = 0; p < values.size(); ++p) changes_[p] = values[p] - priced_->values[p];
    });
  }

  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) override {
    priced_->first->costs(x, lanes, by_player);
    vectorized([&] {
      for (const auto& [number, player, coordinate, factor] : priced_->entries)
        by_player[player] += factor * changes_[number] * x[coordinate];
    });
  }

  void pseudo_gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) override {
    priced_->first->gradients(x, lanes, out);
    vectorized([&] {
      for (const auto& [number, player, coordinate, factor] : priced_->entries)
        out[coordinate] += factor * changes_[number];
    });
  }

 private:
  std::shared_ptr<const PricedCoordinates> priced_;
  LaneVector changes_;
};

}  // namespace

DriftingCostsMaker as_unit_prices(const CoefficientMap& map, std::shared_ptr<const Game> first,
                                  const std::vector<double>& values) {
  const LaneVector x = sample_of(*first);
  CoefficientMap::Adjusted adjusted(map);
  const auto slopes_at = [&](const std::vector<double>& numbers) {
    LaneVector slopes(x.size());
    adjusted.move_to(in_every_lane(numbers), 0);
    adjusted.game().gradients(x, kLanes, slopes);
    return slopes;
  };
  const LaneVector before = slopes_at(values);
  const auto priced = std::make_shared<PricedCoordinates>(PricedCoordinates{std::move(first), values});
  for (std::size_t p = 0; p < values.size(); ++p) {
    // A large move keeps the slopes' own rounding out of the factor.
    const double move = std::ldexp(1, 20 + std::ilogb(1 + std::abs(values[p])));
    std::vector<double> moved = values;
    moved[p] += move;
    const LaneVector after = slopes_at(moved);
    for (const Slice& i : priced->first->space().players()) {
      for (std::size_t j = i.first; j < i.last; ++j) {
        const Lanes factor = (after[j] - before[j]) / move;
        if (!(sum_of_lanes(magnitude_of(factor - factor[0])) <= 1e-12 * std::abs(factor[0]))) return {};
        if (factor[0] != 0) priced->entries.push_back({p, i.index, j, factor[0]});
      }
    }
  }
  return [priced] { return std::make_unique<UnitPrices>(priced); };
}

}  // namespace nashlag
