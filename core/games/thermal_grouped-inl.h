// The costs of one run, with players in the lanes. Compiled once per target.
//
// Each number comes from the operations of `moderate_costs`, in their order. Those on a building's own numbers,
// and the logarithms, fill the lanes. Those that join the members of a clique are scalar.
#if defined(NASHLAG_THERMAL_GROUPED_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_THERMAL_GROUPED_INL_H
#undef NASHLAG_THERMAL_GROUPED_INL_H
#else
#define NASHLAG_THERMAL_GROUPED_INL_H
#endif

#include "core/math/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

template <class Slots, class Lambda>
HWY_INLINE Wide own_cost(const double* price, const Lambda* lambda, const Lanes* x, Slots slots) {
  Wide sum = 0.0;
  for_each_below(slots,
                 [&](std::size_t t) HWY_ATTR { sum = fused(fused(lambda[t], x[t], price[t]), x[t], sum); });
  return sum;
}

HWY_FLATTEN inline void removal_kernel(ThermalGroups& game, const ThermalGroups::Part& part, ConstLaneSpan x,
                                       LaneSpan costs) {
  const std::size_t slots = game.model.price.size();
  const std::size_t first = part.first_group * slots;
  const std::size_t count = part.end_group * slots - first;
  transform(x.subspan(first, count), LaneSpan(game.removal).subspan(first, count),
            [smoothing = game.model.smoothing](const auto& v)
                HWY_ATTR { return exp_of_multiple(-smoothing, v); });
  for (std::size_t g = part.first_group; g < part.end_group; ++g)
    store(own_cost(game.model.price.data(), &game.lambda[g * slots], &x[g * slots], slots), costs[g]);
}

/// As `write_terms`. A building's numbers are `kLanes` apart.
template <class Slots>
HWY_INLINE void write_grouped_terms(const ThermalGroups& game, ThermalGroups::Part& part, Slots slots,
                                    const double* x) {
  const bool is_mild = game.model.range == LoadRange::kMild;
  const double* const removal = game.removal[0].data();
  const double floor = -kExpLimit / game.model.smoothing;
  double* HWY_RESTRICT term = part.terms[0].data();
  for (const std::span<const std::uint32_t> members : part.cliques) {
    for_each_below(slots, [&](std::size_t t) HWY_ATTR { term[t] = is_mild ? 1 : 0; });
    if (is_mild) {
      for (const std::uint32_t at : members)
        for_each_below(slots, [&](std::size_t t) HWY_ATTR { term[t] *= removal[at + t * kLanes]; });
      for_each_below(slots, [&](std::size_t t) HWY_ATTR { term[t] = 1 / term[t]; });
    } else {
      for (const std::uint32_t at : members)
        for_each_below(slots, [&](std::size_t t) HWY_ATTR { term[t] += x[at + t * kLanes]; });
      const double peak = *std::max_element(term, term + slots);
      for_each_below(slots, [&](std::size_t t) HWY_ATTR { term[t] = std::max(floor, term[t] - peak); });
    }
    term += slots;
  }
  if (is_mild) return;
  // The places after the last clique must not grow from call to call.
  std::fill(term, part.terms.back().data() + kLanes, 0);
  transform(part.terms, part.terms,
            [&](const auto& v) HWY_ATTR { return exp_of_multiple(game.model.smoothing, v); });
}

template <class Slots>
HWY_INLINE void write_grouped_shares(ThermalGroups& game, ThermalGroups::Part& part, Slots slots) {
  const double* const removal = game.removal[0].data();
  const double* HWY_RESTRICT term = part.terms[0].data();
  double* HWY_RESTRICT share = part.shares[0].data();
  for (const std::span<const std::uint32_t> members : part.cliques) {
    double whole = 0;
    for_each_below(slots, [&](std::size_t t) HWY_ATTR { whole += term[t]; });
    const double inverse = 1 / whole;
    for (const std::uint32_t at : members) {
      double sum = 0;
      for_each_below(slots, [&](std::size_t t) HWY_ATTR {
        const double factor = removal[at + t * kLanes];
        sum = t == 0 ? term[t] * factor : __builtin_fma(term[t], factor, sum);
      });
      *share++ = inverse * sum;
    }
    term += slots;
  }
}

HWY_FLATTEN inline void cliques_kernel(ThermalGroups& game, ThermalGroups::Part& part, ConstLaneSpan x) {
  if (part.cliques.empty()) return;
  with_count(game.model.price.size(), [&](auto slots) HWY_ATTR {
    write_grouped_terms(game, part, slots, x[0].data());
    write_grouped_shares(game, part, slots);
  });
  transform(part.shares, part.logs, [](const auto& v) HWY_ATTR { return log_in_range(v); });
}

inline void peak_costs_kernel(const ThermalGroups::Part& part, LaneSpan costs) {
  double* const by_player = costs[0].data();
  for (const auto& [player, weight, log_share] : part.memberships)
    by_player[player] = __builtin_fma(-weight, *log_share, by_player[player]);
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
