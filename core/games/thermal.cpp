// The paper's game: buildings heat within comfort bands, and cliques of them share a price on their peak load.
#include "core/games/thermal.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/games/adjustable_game.h"
#include "core/games/game_types.h"
#include "core/games/thermal_groups.h"
#include "core/sets/chain.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

LoadRange range_of(const ThermalCosts& model, const std::vector<double>& largest_inputs) {
  const double limit = 600 / model.smoothing;
  if (!(std::ranges::max(largest_inputs) < limit)) return LoadRange::kExtreme;
  for (const Clique& clique : model.cliques) {
    double load = 0;
    for (const std::size_t i : clique.members) load += largest_inputs[i];
    if (load >= limit) return LoadRange::kModerate;
  }
  return LoadRange::kMild;
}

class ThermalGame final : public AdjustableGame {
 public:
  ThermalGame(std::vector<SetPtr> sets, ThermalCosts model, std::vector<double> largest_inputs)
      : AdjustableGame(std::move(sets)), model_(std::move(model)), largest_inputs_(std::move(largest_inputs)) {
    refresh();
  }

  std::vector<std::span<double>> coefficients() override {
    std::vector<std::span<double>> all = {model_.price, model_.lambda, {&model_.smoothing, 1}};
    for (Clique& clique : model_.cliques) all.emplace_back(&clique.weight, 1);
    return all;
  }
  void refresh() override {
    if (std::exchange(ranged_smoothing_, model_.smoothing) != model_.smoothing)
      model_.range = range_of(model_, largest_inputs_);
  }
  std::unique_ptr<AdjustableGame> copy() const override { return std::make_unique<ThermalGame>(*this); }

  /// The potential is convex, and strictly so if every lambda is positive.
  Proven proven() const override {
    return {.convex_costs = true,
            .one_equilibrium = std::count(model_.lambda.begin(), model_.lambda.end(), 0.0) == 0,
            .theory_settled = true};
  }

  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    return thermal_deviations(model_, profiles);
  }
  std::unique_ptr<Objective> social_cost() const override { return thermal_social_cost(model_); }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    thermal_costs(model_, x, by_player);
  }

  GroupedCostsMaker grouped_costs() const override {
    if (model_.range == LoadRange::kExtreme) return {};
    return [this](Threads& threads, std::size_t parts) -> GroupedCosts {
      return [&threads, game = std::make_shared<ThermalGroups>(model_, parts)](
                 ConstLaneSpan x, LaneSpan costs) { game->costs(x, costs, threads); };
    };
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    Lanes unused;
    thermal_potential(model_, x, out, unused);
    return true;
  }

  bool potentials(ConstLaneSpan x, std::size_t /*lanes*/, Lanes& out) const override {
    thermal_potential(model_, x, {}, out);
    return true;
  }

 private:
  ThermalCosts model_;
  std::vector<double> largest_inputs_;  ///< By building.
  double ranged_smoothing_ = 0;         ///< That for which the range was worked out.
};

/// r_t = a r_(t-1) + b x_t and y = c r, so y_t = c a^t r0 + c b z_t.
Chain read_chain(const Input& building, std::size_t slots) {
  Chain chain{building["a"].number(kNonNegative), building["x_max"].number(), {}, {}};
  const double c = building.number_or("c", 1);
  const double gain = c * building["b"].number();
  if (gain == 0) building[c == 0 ? "c" : "b"].reject("must not be 0, or the input has no effect");
  const std::vector<double> y_min = building["y_min"].number_each(slots);
  const std::vector<double> y_max = building["y_max"].number_each(slots);
  double drift = c * building.number_or("r0", 0);
  for (std::size_t t = 0; t < slots; ++t) {
    drift *= chain.decay;
    chain.low.push_back(((gain > 0 ? y_min : y_max)[t] - drift) / gain);
    chain.high.push_back(((gain > 0 ? y_max : y_min)[t] - drift) / gain);
  }
  return chain;
}

Clique read_clique(const Input& input, std::size_t players, double peak_price) {
  Clique clique{};
  for (const Input& item : input.items()) {
    const std::size_t member = item.whole(0, players - 1);
    if (std::count(clique.members.begin(), clique.members.end(), member) != 0) {
      item.reject("is already in this clique; a building may appear once");
    }
    clique.members.push_back(member);
  }
  if (clique.members.empty()) input.reject("must name at least one building");
  clique.weight = peak_price * shapley_weight(players, clique.members.size());
  return clique;
}

std::unique_ptr<Game> make_thermal(const Input& input) {
  ThermalCosts model{input["energy_price"].numbers(), {}, {}, input["smoothing"].number(kPositive), {}};
  const std::size_t slots = model.price.size();
  if (slots > kMaxSlots) input["energy_price"].reject(fmt::format("is past the limit of {} slots", kMaxSlots));
  std::vector<SetPtr> sets;
  std::vector<double> largest_inputs;
  for (const Input& building : input["buildings"].items()) {
    building.allow_only({"a", "b", "c", "r0", "y_min", "y_max", "x_max", "lambda", "ball"});
    const Chain chain = read_chain(building, slots);
    const std::vector<double> lambda = building["lambda"].number_each(slots, kNonNegative);
    model.lambda.insert(model.lambda.end(), lambda.begin(), lambda.end());
    largest_inputs.push_back(chain.most);
    sets.push_back(make_set_of(
        fmt::format("building {}", sets.size()), building,
        [&](const std::optional<Ball>& inner) { return std::make_shared<ChainSet>(chain, inner); }));
  }
  if (sets.empty()) input["buildings"].reject("must hold at least one building");
  const double peak_price = input["peak_price"].number(kNonNegative);
  for (const Input& clique : input["cliques"].items())
    model.cliques.push_back(read_clique(clique, sets.size(), peak_price));
  model.memberships.resize(sets.size());
  for (std::size_t c = 0; c < model.cliques.size(); ++c) {
    for (const std::size_t i : model.cliques[c].members) model.memberships[i].push_back(c);
  }
  return std::make_unique<ThermalGame>(std::move(sets), std::move(model), std::move(largest_inputs));
}

}  // namespace

double shapley_weight(std::size_t players, std::size_t size) {
  double weight = 1 / static_cast<double>(size);
  for (std::size_t j = 0; j < std::min(size, players - size); ++j) {
    weight *= static_cast<double>(j + 1) / static_cast<double>(players - j);
  }
  return weight;
}

GameType thermal_type() {
  return {"thermal",
          "the paper's buildings, which share a price on peak load",
          {{"energy_price", "a series with a price per slot"},
           {"peak_price", "p_d, at least 0"},
           {"smoothing", "C of the smoothed peak, above 0"},
           {"cliques", "lists of buildings, counted from 0"},
           {"buildings", "each with a, b, c (1), r0 (0), y_min, y_max, x_max, lambda and, optionally, ball"}},
          make_thermal};
}

}  // namespace nashlag
