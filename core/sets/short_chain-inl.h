// The projection onto a short chain's bands alone, in closed form. Compiled once per target.
//
// With x_t = v_t - m_t, z_t is a falling function of m_t: a line for each earlier band that may be the last one
// met, nested in clips. The root of a clip of falling lines is the clip of their roots. So the m_t at which z_t
// meets either end of its band takes no search, and m_t is decay * m_(t+1), clipped between those two.
#if defined(NASHLAG_SHORT_CHAIN_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_SHORT_CHAIN_INL_H
#undef NASHLAG_SHORT_CHAIN_INL_H
#else
#define NASHLAG_SHORT_CHAIN_INL_H
#endif

#include "core/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

/// Writes `x` in the `open` lanes, and `multipliers`. Returns the lanes where that is the whole projection: the
/// inputs keep their limits, and the target is near enough for rounding not to matter.
HWY_INLINE Mask project_onto_bands(const ChainTask& chain, std::size_t slots, const Lanes* target, Mask open,
                                   Lanes* multipliers, Lanes* x, std::size_t part) {
  const Vector decay = splat(chain.decay);
  const BandLine* line = chain.lines;
  Several<kLongestShortChain> sums;
  Several<kLongestShortChain> at_high;
  Several<kLongestShortChain> at_low;
  Vector squares = splat(0);
#pragma GCC unroll 8
  for (std::size_t t = 0; t < slots; ++t) {
    const Vector v = load(target[t], part);
    squares = fused(v, v, squares);
#pragma GCC unroll 8
    for (std::size_t from = 0; from <= t; ++from, ++line) {
      sums[from] = from == t ? v : fused(decay, sums[from], v);
      const Vector root = from == t ? v : sums[from] * splat(line->inverse_slope);
      const Vector high = root + splat(line->low_to_high);
      const Vector low = root + splat(line->low_to_low);
      at_high[t] = from == 0 ? high : clip(at_high[t], high, root + splat(line->high_to_high));
      at_low[t] = from == 0 ? low : clip(at_low[t], low, root + splat(line->high_to_low));
    }
  }
  Vector multiplier = splat(0);
  Vector least = splat(0);
  Vector most = splat(0);
#pragma GCC unroll 8
  for (std::size_t back = 1; back <= slots; ++back) {
    const std::size_t t = slots - back;
    multiplier = clip(decay * multiplier, at_high[t], at_low[t]);
    const Vector input = load(target[t], part) - multiplier;
    least = min_of(least, input);
    most = max_of(most, input);
    store(multiplier, multipliers[t], part);
    store_where(open, input, x[t], part);
  }
  return hn::And(hn::Le(squares, splat(chain.squared_reach)),
                 hn::And(hn::Ge(least, splat(0)), hn::Le(most, splat(chain.most))));
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
