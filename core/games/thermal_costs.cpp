#include "core/simd/dispatch.h"

#include "core/games/thermal.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/games/thermal_costs.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

constexpr std::size_t kNobody = ~std::size_t{0};

HWY_INLINE Vector own_cost(const double* price, const double* lambda, const Lanes* x, std::size_t slots,
                           std::size_t part) {
  Vector sum = splat(0);
  for (std::size_t t = 0; t < slots; ++t) {
    sum = fused(fused(splat(lambda[t]), load(x[t], part), splat(price[t])), load(x[t], part), sum);
  }
  return sum;
}

/// Writes smoothing * (load - its peak) of the clique without `absent`, and returns the peak.
HWY_INLINE Vector load_below_peak(const ThermalCosts& model, const Clique& clique, std::size_t absent,
                                  const Lanes* x, Lanes* out, std::size_t part) {
  const std::size_t slots = model.price.size();
  Vector peak = splat(kAnyNumber.low);
  for (std::size_t t = 0; t < slots; ++t) {
    Vector total = splat(0);
    for (const std::size_t i : clique.members) {
      if (i != absent) total = total + load(x[i * slots + t], part);
    }
    store(total, out[t], part);
    peak = hn::Max(peak, total);
  }
  for (std::size_t t = 0; t < slots; ++t) {
    store(hn::Max((load(out[t], part) - peak) * splat(model.smoothing), splat(-kExpLimit)), out[t], part);
  }
  return peak;
}

/// V of the clique without `absent`. Leaves V's slope in each slot's load in `shares`.
HWY_INLINE Vector smooth_peak(const ThermalCosts& model, const Clique& clique, std::size_t absent,
                              const Lanes* x, LaneSpan shares, std::size_t part) {
  const Vector peak = load_below_peak(model, clique, absent, x, shares.data(), part);
  Vector total = splat(0);
  for (Lanes& share : shares) {
    store(exp_in_range(load(share, part)), share, part);
    total = total + load(share, part);
  }
  const Vector inverse = splat(1) / total;
  for (Lanes& share : shares) store(load(share, part) * inverse, share, part);
  return fused(log_in_range(total), splat(1 / model.smoothing), peak);
}

HWY_INLINE void add_to(Lanes& sum, double weight, Vector term, std::size_t part) {
  store(fused(splat(weight), term, load(sum, part)), sum, part);
}

void add_extreme_shares(const ThermalCosts& model, const Lanes* x, LaneSpan costs, std::size_t part) {
  thread_local LaneVector shares;
  shares.resize(model.price.size());
  for (const Clique& clique : model.cliques) {
    const Vector whole = smooth_peak(model, clique, kNobody, x, shares, part);
    for (const std::size_t i : clique.members) {
      add_to(costs[i], clique.weight, whole - smooth_peak(model, clique, i, x, shares, part), part);
    }
  }
}

/// With E_t = exp(C (load_t - peak)), V(C) - V(C without i) = log(sum E_t / sum E_t exp(-C x^i_t)) / C. Each
/// stage is one long loop, so that its exponentials or logarithms overlap.
void add_moderate_shares(const ThermalCosts& model, ConstLaneSpan x, LaneSpan costs, std::size_t part) {
  const std::size_t slots = model.price.size();
  std::size_t sums = 0;
  for (const Clique& clique : model.cliques) sums += 1 + clique.members.size();
  thread_local LaneVector work;
  work.resize(x.size() + model.cliques.size() * slots + sums);
  Lanes* const removal = work.data();
  Lanes* const terms = removal + x.size();
  Lanes* const logs = terms + model.cliques.size() * slots;

  Lanes* term = terms;
  for (const Clique& clique : model.cliques) {
    load_below_peak(model, clique, kNobody, x.data(), term, part);
    term += slots;
  }
  const Vector minus_smoothing = splat(-model.smoothing);
#pragma GCC unroll 4
  for (std::size_t j = 0; j < x.size(); ++j)
    store(exp_in_range(load(x[j], part) * minus_smoothing), removal[j], part);
#pragma GCC unroll 4
  for (term = terms; term < logs; ++term) store(exp_in_range(load(*term, part)), *term, part);

  Lanes* sum = logs;
  term = terms;
  for (const Clique& clique : model.cliques) {
    Vector whole = splat(0);
    for (std::size_t t = 0; t < slots; ++t) whole = whole + load(term[t], part);
    store(whole, *sum++, part);
    for (const std::size_t i : clique.members) {
      Vector rest = splat(0);
      for (std::size_t t = 0; t < slots; ++t)
        rest = fused(load(term[t], part), load(removal[i * slots + t], part), rest);
      store(rest, *sum++, part);
    }
    term += slots;
  }
#pragma GCC unroll 4
  for (std::size_t j = 0; j < sums; ++j) store(log_in_range(load(logs[j], part)), logs[j], part);

  sum = logs;
  for (const Clique& clique : model.cliques) {
    const Vector whole = load(*sum++, part);
    const double weight = clique.weight / model.smoothing;
    for (const std::size_t i : clique.members) add_to(costs[i], weight, whole - load(*sum++, part), part);
  }
}

void thermal_costs_kernel(const ThermalCosts& model, ConstLaneSpan x, LaneSpan costs) {
  const std::size_t slots = model.price.size();
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    for (std::size_t i = 0; i < costs.size(); ++i) {
      store(own_cost(model.price.data(), &model.lambda[i * slots], &x[i * slots], slots, part), costs[i], part);
    }
    if (model.moderate) {
      add_moderate_shares(model, x, costs, part);
    } else {
      add_extreme_shares(model, x.data(), costs, part);
    }
  }
}

void thermal_potential_kernel(const ThermalCosts& model, ConstLaneSpan x, LaneSpan gradient, Lanes& potential) {
  const std::size_t slots = model.price.size();
  thread_local LaneVector shares;
  shares.resize(slots);
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    store(splat(0), potential, part);
    for (std::size_t j = 0; j < x.size(); j += slots) {
      add_to(potential, 1, own_cost(model.price.data(), &model.lambda[j], &x[j], slots, part), part);
      for (std::size_t t = 0; t < slots && !gradient.empty(); ++t) {
        store(fused(splat(2 * model.lambda[j + t]), load(x[j + t], part), splat(model.price[t])),
              gradient[j + t], part);
      }
    }
    for (const Clique& clique : model.cliques) {
      add_to(potential, clique.weight, smooth_peak(model, clique, kNobody, x.data(), shares, part), part);
      if (gradient.empty()) continue;
      for (const std::size_t i : clique.members) {
        for (std::size_t t = 0; t < slots; ++t)
          add_to(gradient[i * slots + t], clique.weight, load(shares[t], part), part);
      }
    }
  }
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

void thermal_costs(const ThermalCosts& model, ConstLaneSpan x, LaneSpan by_player) {
  NASHLAG_KERNEL(thermal_costs_kernel)(model, x, by_player);
}

void thermal_potential(const ThermalCosts& model, ConstLaneSpan x, LaneSpan gradient, Lanes& potential) {
  NASHLAG_KERNEL(thermal_potential_kernel)(model, x, gradient, potential);
}

}  // namespace nashlag
#endif
