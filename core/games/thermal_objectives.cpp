// A best response uses that V(C) - V(C without i) = log(sum_t p_t exp(smoothing * y_t)) / smoothing, where p is
// the softmax of the other members' load. It is worked out once for each profile, so a trial of y takes one
// logarithm for each.
#include "core/game/smooth_objective.h"
#include "core/games/thermal.h"
#include "core/math/lane_access.h"
#include "core/math/lane_math.h"

namespace nashlag {
namespace {

/// The rows that are worked on together, so that they stay in the cache.
constexpr std::size_t kRowsAtOnce = 64;

/// Turns exponents into their softmax. Their log-sum-exp is the result plus the logarithm of `total`.
Lanes take_softmax(LaneSpan terms, Lanes& total) {
  Lanes top = terms[0];
  for (const Lanes& term : terms) top = larger(term, top);
  for (Lanes& term : terms) term = term - top;
  take_exps(terms);
  total = sum_of(terms);
  const Lanes inverse = 1 / total;
  for (Lanes& term : terms) term = term * inverse;
  return top;
}

/// Writes smoothing times the load of the clique without `absent`.
void write_load(const ThermalCosts& model, const Clique& clique, std::size_t absent, const Lanes* x,
                LaneSpan load) {
  for (std::size_t t = 0; t < load.size(); ++t) {
    Lanes sum = 0;
    for (const std::size_t j : clique.members) {
      if (j != absent) sum += x[j * load.size() + t];
    }
    load[t] = model.smoothing * sum;
  }
}

/// Adds the energy and discomfort of the coordinates from `first` on.
void add_private_costs(const ThermalCosts& model, std::size_t first, ConstLaneSpan y, Lanes& cost,
                       LaneSpan gradient) {
  for (std::size_t j = 0; j < y.size(); ++j) {
    const double price = model.price[j % model.price.size()];
    cost += (price + model.lambda[first + j] * y[j]) * y[j];
    gradient[j] += price + 2 * model.lambda[first + j] * y[j];
  }
}

class ThermalDeviations final : public Deviations {
 public:
  ThermalDeviations(const ThermalCosts& model, const Profiles& profiles)
      : model_(model), profiles_(profiles), slots_(model.price.size()) {}

  std::unique_ptr<Objective> own_cost(const Slice& i) override {
    const std::vector<std::size_t>& cliques = model_.memberships[i.index];
    weights_.clear();
    shares_.resize(std::max(shares_.size(), cliques.size() * profiles_.joints.size() * slots_));
    vectorized([&] {
      for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
        for (const std::size_t c : cliques) add_row(model_.cliques[c], i.index, s);
      }
    });
    return smooth_objective(true, [this, i](ConstLaneSpan y, LaneSpan gradient) {
      Lanes cost =
          model_.range == LoadRange::kExtreme ? extreme_peak_cost(y, gradient) : peak_cost(y, gradient);
      add_private_costs(model_, i.first, y, cost, gradient);
      return cost;
    });
  }

 private:
  LaneSpan row(std::size_t r) { return {&shares_[r * slots_], slots_}; }

  void add_row(const Clique& clique, std::size_t player, std::size_t profile) {
    // The regret's sample is far larger than the cache.
    const ConstLaneSpan coming = profiles_.joints[std::min(profile + 2, profiles_.joints.size() - 1)];
    for (const std::size_t j : clique.members) prefetch(&coming[j * slots_], slots_ * sizeof(Lanes));
    const LaneSpan load = row(weights_.size());
    weights_.push_back(clique.weight * profiles_.weights[profile]);
    write_load(model_, clique, player, profiles_.joints[profile].data(), load);
    Lanes total;
    if (model_.range != LoadRange::kExtreme) return void(take_softmax(load, total));
    work_.assign(load.begin(), load.end());
    const Lanes top = take_softmax(work_, total);
    const Lanes level = log(total);
    for (Lanes& term : load) term = term - top - level;
  }

  Lanes peak_cost(ConstLaneSpan y, LaneSpan gradient) {
    work_.resize(slots_ + kRowsAtOnce);
    const LaneSpan growth = LaneSpan(work_).first(slots_);
    for (std::size_t t = 0; t < slots_; ++t) {
      growth[t] = model_.smoothing * y[t];
      gradient[t] = 0;
    }
    take_exps(growth);
    Lanes cost = 0;
    for (std::size_t first = 0; first < weights_.size(); first += kRowsAtOnce) {
      const LaneSpan sums = LaneSpan(work_).subspan(slots_, std::min(kRowsAtOnce, weights_.size() - first));
      for (std::size_t r = 0; r < sums.size(); ++r) {
        const LaneSpan shares = row(first + r);
        sums[r] = 0;
        for (std::size_t t = 0; t < slots_; ++t) sums[r] += shares[t] * growth[t];
        const Lanes weight = weights_[first + r] / sums[r];
        for (std::size_t t = 0; t < slots_; ++t) gradient[t] += weight * shares[t];
      }
      take_logs(sums);
      for (std::size_t r = 0; r < sums.size(); ++r) cost += weights_[first + r] * sums[r];
    }
    for (std::size_t t = 0; t < slots_; ++t) gradient[t] = gradient[t] * growth[t];
    return cost / model_.smoothing;
  }

  /// Where exp(smoothing * y) may overflow, the rows hold log p.
  Lanes extreme_peak_cost(ConstLaneSpan y, LaneSpan gradient) {
    work_.resize(slots_);
    std::ranges::fill(gradient, 0);
    Lanes cost = 0;
    for (std::size_t r = 0; r < weights_.size(); ++r) {
      for (std::size_t t = 0; t < slots_; ++t) work_[t] = row(r)[t] + model_.smoothing * y[t];
      Lanes total;
      const Lanes top = take_softmax(work_, total);
      cost += weights_[r] * (top + log(total));
      for (std::size_t t = 0; t < slots_; ++t) gradient[t] += weights_[r] * work_[t];
    }
    return cost / model_.smoothing;
  }

  const ThermalCosts& model_;
  const Profiles& profiles_;
  std::size_t slots_;
  // A row for each profile and clique of the player in hand.
  std::vector<double> weights_;
  LaneVector shares_;
  LaneVector work_;
};

}  // namespace

std::unique_ptr<Deviations> thermal_deviations(const ThermalCosts& model, const Profiles& profiles) {
  return std::make_unique<ThermalDeviations>(model, profiles);
}

std::unique_ptr<Objective> thermal_social_cost(const ThermalCosts& model) {
  return smooth_objective(false, [&model](ConstLaneSpan x, LaneSpan gradient) {
    LaneVector shares(model.price.size());
    Lanes cost = 0;
    const auto add_peak = [&](const Clique& clique, std::size_t absent, double weight) {
      write_load(model, clique, absent, x.data(), shares);
      Lanes total;
      const Lanes top = take_softmax(shares, total);
      cost += weight / model.smoothing * (top + log(total));
      for (const std::size_t i : clique.members) {
        for (std::size_t t = 0; t < shares.size() && i != absent; ++t)
          gradient[i * shares.size() + t] += weight * shares[t];
      }
    };
    std::ranges::fill(gradient, 0);
    add_private_costs(model, 0, x, cost, gradient);
    for (const Clique& clique : model.cliques) {
      add_peak(clique, model.memberships.size(), clique.weight * static_cast<double>(clique.members.size()));
      for (const std::size_t i : clique.members) add_peak(clique, i, -clique.weight);
    }
    return cost;
  });
}

}  // namespace nashlag
