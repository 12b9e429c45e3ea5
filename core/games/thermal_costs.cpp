#include "core/math/dispatch.h"

#include "core/games/thermal_groups.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/games/thermal_costs.cpp"
#include <hwy/foreach_target.h>

#include "core/games/thermal_grouped-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

constexpr std::size_t kNobody = ~std::size_t{0};

template <class Slots>
HWY_INLINE void own_costs(const ThermalCosts& model, Slots slots, ConstLaneSpan x, LaneSpan costs) {
  const double* const price = model.price.data();
  const double* const lambda = model.lambda.data();
  for (std::size_t i = 0; i < costs.size(); ++i)
    store(own_cost(price, lambda + i * slots, &x[i * slots], slots), costs[i]);
}

/// Writes the load of the clique without `absent`, less its peak, and returns the peak.
template <class Slots>
HWY_INLINE Vector load_below_peak(const Clique& clique, std::size_t absent, double smoothing, const Lanes* x,
                                  Slots slots, Lanes* out, std::size_t part) {
  // A few slots stay in registers.
  std::array<Vector, kLongestUnrolled> own;
  Vector* const loads = std::is_integral_v<Slots> ? reinterpret_cast<Vector*>(out->data() + part) : own.data();
  constexpr std::size_t kStride = std::is_integral_v<Slots> ? kLanes / kWidth : 1;
  for_each_below(slots, [&](std::size_t t) HWY_ATTR { loads[t * kStride] = splat(0); });
  for (const std::size_t i : clique.members) {
    if (i == absent) continue;
    for_each_below(slots, [&](std::size_t t) HWY_ATTR { loads[t * kStride] += load(x[i * slots + t], part); });
  }
  Vector peak = loads[0];
  for_each_below(slots, [&](std::size_t t) HWY_ATTR { peak = max_of(peak, loads[t * kStride]); });
  const Vector floor = splat(-kExpLimit / smoothing);
  for_each_below(
      slots, [&](std::size_t t) HWY_ATTR { store(max_of(loads[t * kStride] - peak, floor), out[t], part); });
  return peak;
}

/// V of the clique without `absent`. Leaves V's slope in each slot's load in `shares`.
HWY_INLINE Vector smooth_peak(const ThermalCosts& model, const Clique& clique, std::size_t absent,
                              const Lanes* x, LaneSpan shares, std::size_t part) {
  const Vector peak = load_below_peak(clique, absent, model.smoothing, x, shares.size(), shares.data(), part);
  Vector total = splat(0);
  for (Lanes& share : shares) {
    store(exp_in_range(load(share, part) * splat(model.smoothing)), share, part);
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

/// E_t, up to a factor that is the same for all slots: exp(C load_t), from the members' exp(-C x_t) if it can.
template <class Slots>
HWY_INLINE void write_terms(const ThermalCosts& model, Slots slots, const Lanes* x, const Lanes* removal,
                            LaneSpan terms) {
  Lanes* term = terms.data();
  for (const Clique& clique : model.cliques) {
    if (model.range == LoadRange::kMild) {
      // A few slots at a time stay in registers.
      constexpr std::size_t kSlots = 4;
      for (std::size_t first = 0; first < slots; first += kSlots) {
        const std::size_t count = std::min<std::size_t>(kSlots, slots - first);
        std::array<Wide, kSlots> products = {1.0, 1.0, 1.0, 1.0};
        const auto each_slot = [&](const auto& visit) HWY_ATTR {
#pragma GCC unroll 4
          for (std::size_t t = 0; t < kSlots; ++t) {
            if (t < count) visit(products[t], first + t);
          }
        };
        for (const std::size_t i : clique.members)
          each_slot([&](Wide& product, std::size_t t)
                        HWY_ATTR { product = times(product, removal[i * slots + t]); });
        each_slot([&](const Wide& product, std::size_t t) HWY_ATTR { store(over(1.0, product), term[t]); });
      }
    } else {
      for (std::size_t part = 0; part < kLanes; part += kWidth)
        load_below_peak(clique, kNobody, model.smoothing, x, slots, term, part);
    }
    term += slots;
  }
  if (model.range != LoadRange::kMild)
    transform(terms, terms, [&](const auto& v) HWY_ATTR { return exp_of_multiple(model.smoothing, v); });
}

/// V(C) - V(C without i) = -log(sum E_t exp(-C x^i_t) / sum E_t) / C.
template <class Slots>
HWY_NOINLINE HWY_FLATTEN void moderate_costs(const ThermalCosts& model, Slots slots, ConstLaneSpan x,
                                             LaneSpan costs) {
  std::size_t members = 0;
  for (const Clique& clique : model.cliques) members += clique.members.size();
  thread_local LaneVector work;
  work.resize(x.size() + model.cliques.size() * slots + members);
  const LaneSpan removal = LaneSpan(work).first(x.size());
  const LaneSpan terms = LaneSpan(work).subspan(x.size(), model.cliques.size() * slots);
  const LaneSpan shares = LaneSpan(work).last(members);
  const double smoothing = model.smoothing;

  transform(x, removal, [&](const auto& v) HWY_ATTR { return exp_of_multiple(-smoothing, v); });
  write_terms(model, slots, x.data(), removal.data(), terms);
  Lanes* share = shares.data();
  const Lanes* term = terms.data();
  for (const Clique& clique : model.cliques) {
    Wide whole = 0.0;
    for_each_below(slots, [&](std::size_t t) HWY_ATTR { whole = plus(whole, term[t]); });
    const Wide inverse = over(1.0, whole);
    for (const std::size_t i : clique.members)
      store(times(inverse, dot(slots, term, &removal[i * slots])), *share++);
    term += slots;
  }
  transform(shares, shares, [](const auto& v) HWY_ATTR { return log_in_range(v); });

  own_costs(model, slots, x, costs);
  share = shares.data();
  for (const Clique& clique : model.cliques) {
    const Wide weight = clique.weight / smoothing;
    for (const std::size_t i : clique.members) store(fused_minus(weight, *share++, costs[i]), costs[i]);
  }
}

void thermal_costs_kernel(const ThermalCosts& model, ConstLaneSpan x, LaneSpan costs) {
  const std::size_t slots = model.price.size();
  if (model.range != LoadRange::kExtreme)
    return with_count(slots, [&](auto count) HWY_ATTR { moderate_costs(model, count, x, costs); });
  own_costs(model, slots, x, costs);
  for (std::size_t part = 0; part < kLanes; part += kWidth) add_extreme_shares(model, x.data(), costs, part);
}

void thermal_potential_kernel(const ThermalCosts& model, ConstLaneSpan x, LaneSpan gradient, Lanes& potential) {
  const std::size_t slots = model.price.size();
  thread_local LaneVector shares;
  shares.resize(slots);
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    store(splat(0), potential, part);
    for (std::size_t j = 0; j < x.size(); j += slots) {
      add_to(potential, 1, own_cost(model.price.data(), &model.lambda[j], &x[j], slots).parts[part / kWidth],
             part);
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

void ThermalGroups::costs(ConstLaneSpan x, LaneSpan by_group, Threads& threads) {
  threads.for_each_part(parts.size(), [&](std::size_t p) {
    NASHLAG_KERNEL(removal_kernel)(*this, parts[p], x, by_group);
  });
  threads.for_each_part(parts.size(), [&](std::size_t p) {
    NASHLAG_KERNEL(cliques_kernel)(*this, parts[p], x);
  });
  threads.for_each_part(parts.size(), [&](std::size_t p) {
    NASHLAG_KERNEL(peak_costs_kernel)(parts[p], by_group);
  });
}

void thermal_potential(const ThermalCosts& model, ConstLaneSpan x, LaneSpan gradient, Lanes& potential) {
  NASHLAG_KERNEL(thermal_potential_kernel)(model, x, gradient, potential);
}

}  // namespace nashlag
#endif
