// The projection onto a chain without guessing, in a fixed number of steps. Compiled once per target.
//
// As a function of m_t, z_t falls along straight pieces. Each slot adds four corners: two where its input meets
// a limit, and two where z_t meets an end of the band. Those two bound m_t, which is otherwise decay * m_(t+1).
#if defined(NASHLAG_CHAIN_CORNERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_CHAIN_CORNERS_INL_H
#undef NASHLAG_CHAIN_CORNERS_INL_H
#else
#define NASHLAG_CHAIN_CORNERS_INL_H
#endif

#include "core/math/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

constexpr double kFar = 1e300;

/// The nearest corners on either side of a level of z.
struct Bracket {
  Vector m_above, z_above, m_below, z_below;

  static HWY_INLINE Bracket empty() { return {splat(-kFar), splat(kFar), splat(kFar), splat(-kFar)}; }

  HWY_INLINE void add(Mask above, Vector m, Vector z) {
    m_above = hn::IfThenElse(above, max_of(m_above, m), m_above);
    z_above = hn::IfThenElse(above, min_of(z_above, z), z_above);
    m_below = hn::IfThenElse(above, m_below, min_of(m_below, m));
    z_below = hn::IfThenElse(above, z_below, max_of(z_below, z));
  }

  /// Writes the corner at which z crosses `level`, or the end corner if it never does. Returns the bound on m.
  HWY_INLINE Vector cross(Vector level, Lanes& m, Lanes& z, std::size_t part) const {
    const Mask always_below = hn::Eq(z_above, splat(kFar));
    const Mask always_above = hn::Eq(z_below, splat(-kFar));
    const Vector root = fused((z_above - level) / (z_above - z_below), m_below - m_above, m_above);
    store(hn::IfThenElse(always_below, m_below, hn::IfThenElse(always_above, m_above, root)), m, part);
    store(hn::IfThenElse(always_below, z_below, hn::IfThenElse(always_above, z_above, level)), z, part);
    return hn::IfThenElse(always_below, splat(-kFar), hn::IfThenElse(always_above, splat(kFar), root));
  }
};

class ChainCorners {
 public:
  HWY_INLINE ChainCorners(const ChainTask& chain, const Lanes* target, std::size_t part)
      : chain_(chain), target_(target), slots_(chain.faces->dimension), part_(part) {
    thread_local LaneVector work;
    work.resize(11 * slots_);
    m_ = work.data();
    z_ = m_ + 4 * slots_;
    least_ = z_ + 4 * slots_;
    most_ = least_ + slots_;
    multipliers_ = most_ + slots_;
  }

  /// Writes `x` in the `open` lanes. Returns those where it meets the optimality conditions, up to the rounding
  /// of the target. It is feasible to the last digits however far the target is.
  HWY_INLINE Mask project(Mask open, Lanes* x) {
    for (std::size_t t = 0; t < slots_; ++t) add_slot(t);
    const Vector decay = splat(chain_.decay);
    Vector multiplier = splat(0);
    for (std::size_t t = slots_; t-- > 0;) {
      multiplier = clip(decay * multiplier, load(least_[t], part_), load(most_[t], part_));
      store(multiplier, multipliers_[t], part_);
    }
    Vector z = splat(0);
    Vector error = splat(0);
    Vector size = splat(0);
    for (std::size_t t = 0; t < slots_; ++t) {
      const Vector m = load(multipliers_[t], part_);
      const Vector later = t + 1 < slots_ ? decay * load(multipliers_[t + 1], part_) : splat(0);
      const Vector free = fused(decay, z, input(t, m));
      const Vector held = hn::IfThenElse(hn::Lt(m, later), splat(chain_.low[t]),
                                         hn::IfThenElse(hn::Gt(m, later), splat(chain_.high[t]), free));
      const Vector viable = clip(held, splat(chain_.viable[t].low), splat(chain_.viable[t].high));
      const Vector chosen = clip(fused_minus(decay, z, viable), splat(0), splat(chain_.most));
      store_where(open, chosen, x[t], part_);
      z = fused(decay, z, chosen);
      error = fused(z - free, z - free, fused(z - held, z - held, error));
      size = fused(load(target_[t], part_), load(target_[t], part_), size);
    }
    return hn::And(hn::Le(error, fused(size, splat(1e-29), splat(chain_.squared_tolerance))),
                   hn::Lt(size, splat(kFar)));
  }

 private:
  HWY_INLINE Vector input(std::size_t t, Vector m) const {
    return clip(load(target_[t], part_) - m, splat(0), splat(chain_.most));
  }

  /// z_(t-1), if m_t is `m` and no band from there on pushes.
  HWY_INLINE Vector state_before(std::size_t t, Vector m) const {
    for (std::size_t s = t; s-- > 0;) store(m *= splat(chain_.decay), multipliers_[s], part_);
    Vector z = splat(0);
    for (std::size_t s = 0; s < t; ++s) {
      z = clip(fused(splat(chain_.decay), z, input(s, load(multipliers_[s], part_))), splat(chain_.low[s]),
               splat(chain_.high[s]));
    }
    return z;
  }

  HWY_INLINE void add_slot(std::size_t t) {
    const Vector decay = splat(chain_.decay);
    const Vector growth = splat(1 / std::max(chain_.decay, 1e-100));
    const Vector low = splat(chain_.low[t]);
    const Vector high = splat(chain_.high[t]);
    Bracket at_low = Bracket::empty();
    Bracket at_high = Bracket::empty();
    const auto keep = [&](std::size_t corner, Vector m, Vector z) HWY_ATTR {
      at_low.add(hn::Ge(z, low), m, z);
      at_high.add(hn::Gt(z, high), m, z);
      store(m, m_[corner], part_);
      store(clip(z, low, high), z_[corner], part_);
    };
    for (std::size_t corner = 0; corner < 4 * t; ++corner) {
      const Vector m = clip(load(m_[corner], part_) * growth, splat(-1e200), splat(1e200));
      keep(corner, m, fused(decay, load(z_[corner], part_), input(t, m)));
    }
    const Vector off = load(target_[t], part_);
    const Vector full = off - splat(chain_.most);
    keep(4 * t, off, decay * state_before(t, off));
    keep(4 * t + 1, full, fused(decay, state_before(t, full), splat(chain_.most)));
    store(at_low.cross(low, m_[4 * t + 2], z_[4 * t + 2], part_), most_[t], part_);
    store(at_high.cross(high, m_[4 * t + 3], z_[4 * t + 3], part_), least_[t], part_);
    for (const std::size_t corner : {4 * t + 2, 4 * t + 3})
      store(clip(load(z_[corner], part_), low, high), z_[corner], part_);
  }

  const ChainTask& chain_;
  const Lanes* target_;
  std::size_t slots_;
  std::size_t part_;
  Lanes *m_, *z_;  ///< By corner.
  Lanes *least_, *most_, *multipliers_;
};

/// For the `open` lanes. What the corners cannot vouch for goes to the general solver.
HWY_NOINLINE HWY_FLATTEN inline void project_by_corners(const ChainTask& chain, const Lanes* target, Mask open,
                                                        Lanes* x, std::size_t part) {
  Lanes doubtful;
  store(hn::IfThenElseZero(hn::AndNot(ChainCorners(chain, target, part).project(open, x), open), splat(1)),
        doubtful, part);
  const std::size_t slots = chain.faces->dimension;
  for (std::size_t lane = part; lane < part + kWidth; ++lane) {
    if (doubtful[lane] > 0) project_lane_exactly(*chain.faces, {target, slots}, lane, {x, slots});
  }
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
