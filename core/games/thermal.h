#pragma once

#include <vector>

#include "core/game/objective.h"

namespace nashlag {

inline constexpr std::size_t kMaxSlots = 400;

struct Clique {
  std::vector<std::size_t> members;
  double weight;  ///< The peak price times the Shapley weight.
};

/// Where exp(-smoothing * x) stays in range: for a whole clique's load, for one building's, or for neither. In
/// the first two, leaving a member out is a product, not new exponentials.
enum class LoadRange { kMild, kModerate, kExtreme };

/// J^i = price . x^i + sum_t lambda_t (x^i_t)^2 + sum over its cliques of weight (V(C) - V(C without i)),
/// where V is the load's peak, smoothed by log-sum-exp.
struct ThermalCosts {
  std::vector<double> price;
  std::vector<double> lambda;  ///< By coordinate.
  std::vector<Clique> cliques;
  double smoothing;
  LoadRange range;
  std::vector<std::vector<std::size_t>> memberships = {};  ///< By building: its cliques.
};

void thermal_costs(const ThermalCosts& model, ConstLaneSpan x, LaneSpan by_player);
/// Also writes the potential's gradient, F, unless `gradient` is empty.
void thermal_potential(const ThermalCosts& model, ConstLaneSpan x, LaneSpan gradient, Lanes& potential);

std::unique_ptr<Deviations> thermal_deviations(const ThermalCosts& model, const Profiles& profiles);
std::unique_ptr<Objective> thermal_social_cost(const ThermalCosts& model);

/// 1 / (size * binom(players, size)), without factorials.
double shapley_weight(std::size_t players, std::size_t size);

}  // namespace nashlag
