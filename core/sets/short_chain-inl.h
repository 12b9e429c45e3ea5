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

#include "core/math/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

/// Writes `x` in the `open` lanes, and `multipliers`. Returns the lanes where that is the whole projection: the
/// inputs keep their limits, and the target is near enough for rounding not to matter.
template <class Number>
HWY_INLINE Wide project_onto_bands(const ChainNumbers<Number>& chain, std::size_t slots, const Lanes* target,
                                   const Wide& open, Lanes* multipliers, Lanes* x) {
  const Wide decay = chain.decay;
  const BandLine<Number>* line = chain.lines;
  std::array<Wide, kLongestShortChain> sums;
  std::array<Wide, kLongestShortChain> at_high;
  std::array<Wide, kLongestShortChain> at_low;
  Wide squares = 0.0;
  NASHLAG_UNROLL
  for (std::size_t t = 0; t < slots; ++t) {
    const Wide v = target[t];
    squares = fused(v, v, squares);
    NASHLAG_UNROLL
    for (std::size_t from = 0; from <= t; ++from, ++line) {
      sums[from] = from == t ? v : fused(decay, sums[from], v);
      const Wide root = from == t ? v : times(sums[from], line->inverse_slope);
      const Wide high = plus(root, line->low_to_high);
      const Wide low = plus(root, line->low_to_low);
      at_high[t] = from == 0 ? high : clip(at_high[t], high, plus(root, line->high_to_high));
      at_low[t] = from == 0 ? low : clip(at_low[t], low, plus(root, line->high_to_low));
    }
  }
  Wide multiplier = 0.0;
  Wide least = 0.0;
  Wide most = 0.0;
  NASHLAG_UNROLL
  for (std::size_t back = 1; back <= slots; ++back) {
    const std::size_t t = slots - back;
    multiplier = clip(times(decay, multiplier), at_high[t], at_low[t]);
    const Wide input = minus(target[t], multiplier);
    least = min_of(least, input);
    most = max_of(most, input);
    store(multiplier, multipliers[t]);
    store(choose(open, input, x[t]), x[t]);
  }
  return both(at_most(squares, chain.squared_reach), both(at_most(0.0, least), at_most(most, chain.most)));
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
