// The faces that hold each lane's projection, and their multipliers. Compiled once per target.
//
// The point and the multipliers always move by the same steps, so x = target - sum of multiplier * normal holds
// however well a step was solved for. An inactive slot adds exact zeros, so no lane feels another's slots.
#if defined(NASHLAG_WORKING_SET_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_WORKING_SET_INL_H
#undef NASHLAG_WORKING_SET_INL_H
#else
#define NASHLAG_WORKING_SET_INL_H
#endif

#include "core/math/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

template <class Size>
class WorkingSet {
 public:
  static std::size_t room(Size n) { return (n + 1) * stride(n); }

  HWY_INLINE WorkingSet(Size n, Lanes* x, Lanes* room) : n_(n), x_(x), room_(room) {}

  std::size_t size() const { return used_; }

  /// One more slot, inactive, with a face for each lane.
  template <class FaceOf>
  HWY_INLINE void extend(const FaceOf& face_of) {
    const std::size_t j = used_++;
    NASHLAG_UNROLL
    for (std::size_t lane = 0; lane < kLanes; ++lane) place(j, lane, face_of(lane));
    store(0.0, at(j, kActive));
    store(0.0, at(j, kMultiplier));
  }

  /// In the order of the slots, activates the `wanted` faces that the projection onto those before violates.
  template <class Wanted>
  HWY_INLINE void activate_greedily(const Wanted& wanted) {
    for (std::size_t j = 0; j < used_; ++j) {
      for (std::size_t k = 0; k < j; ++k) store(dot(n_, normal(j), normal(k)), gram(j)[k]);
      store(excess(j), at(j, kExcess));
      const Wide pivot = factor_row(j);
      store(both(wanted(j), both(above(reduce(j), 0.0), above(pivot, kSafePivot))), at(j, kActive));
      invert(j, pivot);
    }
    factored_ = used_;
  }

  /// Activates a face in each of the lanes, in the first free slot. There is one unless n + 1 are active.
  template <class FaceOf>
  HWY_INLINE void activate(const Lanes& lanes, const FaceOf& face_of) {
    std::array<std::size_t, kLanes> changed;
    std::size_t count = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (!holds(lanes, lane)) continue;
      std::size_t j = 0;
      while (j < std::min<std::size_t>(used_, n_) && holds(at(j, kActive), lane)) ++j;
      if (j == used_) extend(face_of);
      place(j, lane, face_of(lane));
      at(j, kActive)[lane] = lanes[lane];
      changed[count] = j;
      count += std::count(changed.begin(), changed.begin() + count, j) == 0 ? 1 : 0;
    }
    for (const std::size_t j : std::span(changed).first(count)) {
      for (std::size_t k = 0; k < used_; ++k)
        store(dot(n_, normal(j), normal(k)), gram(std::max(j, k))[std::min(j, k)]);
      store(excess(j), at(j, kExcess));
      factored_ = std::min(factored_, j);
    }
  }

  /// Brings L D L' up to date, and solves L y = the excesses.
  HWY_INLINE void refactor() {
    for (; factored_ < used_; ++factored_) invert(factored_, factor_row(factored_));
    for (std::size_t j = 0; j < used_; ++j) reduce(j);
  }

  struct Progress {
    Wide blocked;  ///< A multiplier reached 0 on the way, and its face is inactive now.
    Wide unsafe;   ///< The active faces are too nearly dependent to be trusted.
    Wide miss;     ///< The largest distance from one of them.
  };

  /// Moves those lanes towards the projection onto their active faces, until a multiplier would turn negative.
  HWY_INLINE Progress step(const Wide& lanes) {
    Progress progress = {0.0, 0.0, 0.0};
    for (std::size_t j = used_; j-- > 0;) {
      Wide change = both(lanes, times(at(j, kReduced), at(j, kInverse)));
      for (std::size_t i = used_ - 1; i > j; --i) change = fused_minus(factors(i)[j], at(i, kChange), change);
      store(change, at(j, kChange));
      progress.blocked = either(progress.blocked, above(0.0, plus(at(j, kMultiplier), change)));
      progress.unsafe = either(progress.unsafe, above(at(j, kInverse), 1 / kSafePivot));
    }
    if (any(progress.blocked)) stop_short();
    for (std::size_t j = 0; j < used_; ++j) {
      const Wide change = at(j, kChange);
      store(both(at(j, kActive), max_of(plus(at(j, kMultiplier), change), 0.0)), at(j, kMultiplier));
      NASHLAG_UNROLL
      for (std::size_t t = 0, end = n_; t < end; ++t) store(fused_minus(change, normal(j)[t], x_[t]), x_[t]);
    }
    for (std::size_t j = 0; j < used_; ++j) {
      const Wide distance = excess(j);
      store(distance, at(j, kExcess));
      progress.miss = max_of(progress.miss, both(at(j, kActive), size_of(distance)));
    }
    return progress;
  }

 private:
  /// The square of the part of a unit normal that lies outside the span of the others.
  static constexpr double kSafePivot = 1e-6;
  /// A dependent face gets this pivot. Its step is then so long that it pushes out the face that it replaces.
  static constexpr double kLeastPivot = 1e-14;

  /// A slot holds these, its face, and its rows of the Gram matrix and of L.
  enum Field : std::size_t { kActive, kMultiplier, kExcess, kReduced, kInverse, kChange, kSpare, kFields };

  static std::size_t stride(Size n) { return kFields + 3 * (n + 1); }
  Lanes& at(std::size_t j, Field field) const { return room_[j * stride(n_) + field]; }
  Lanes* normal(std::size_t j) const { return &at(j, kFields); }
  Lanes* gram(std::size_t j) const { return normal(j) + n_ + 1; }
  Lanes* factors(std::size_t j) const { return gram(j) + n_ + 1; }

  HWY_INLINE void place(std::size_t j, std::size_t lane, const double* face) {
    NASHLAG_UNROLL
    for (std::size_t t = 0, end = n_; t <= end; ++t) normal(j)[t][lane] = face[t];
  }

  HWY_INLINE Wide excess(std::size_t j) const { return minus(dot(n_, normal(j), x_), normal(j)[n_]); }

  /// Writes row j of L, and returns its pivot.
  HWY_INLINE Wide factor_row(std::size_t j) {
    Wide pivot = 1.0;
    for (std::size_t k = 0; k < j; ++k) {
      Wide entry = gram(j)[k];
      for (std::size_t m = 0; m < k; ++m) entry = fused_minus(at(m, kSpare), factors(k)[m], entry);
      const Wide factor = times(entry, at(k, kInverse));
      store(entry, at(k, kSpare));
      store(factor, factors(j)[k]);
      pivot = fused_minus(entry, factor, pivot);
    }
    return pivot;
  }

  HWY_INLINE void invert(std::size_t j, const Wide& pivot) {
    store(both(at(j, kActive), j == 0 ? pivot : over(1.0, max_of(pivot, kLeastPivot))), at(j, kInverse));
  }

  /// The excess that face j would have after the projection onto the active ones before it.
  HWY_INLINE Wide reduce(std::size_t j) {
    Wide rest = at(j, kExcess);
    for (std::size_t k = 0; k < j; ++k) rest = fused_minus(factors(j)[k], at(k, kReduced), rest);
    store(rest, at(j, kReduced));
    return rest;
  }

  /// Shortens the step to where the first multipliers reach 0, and drops their faces.
  HWY_INLINE void stop_short() {
    Wide length = 1.0;
    for (std::size_t j = 0; j < used_; ++j) {
      const Wide multiplier = at(j, kMultiplier);
      const Wide falls = above(0.0, plus(multiplier, at(j, kChange)));
      const Wide reach = choose(falls, over(multiplier, size_of(at(j, kChange))), 2.0);
      store(reach, at(j, kSpare));
      length = min_of(length, reach);
    }
    for (std::size_t j = 0; j < used_; ++j) {
      const Wide stays = above(at(j, kSpare), length);
      if (any(unless(stays, at(j, kActive)))) factored_ = std::min(factored_, j);
      store(both(stays, at(j, kActive)), at(j, kActive));
      store(times(length, at(j, kChange)), at(j, kChange));
    }
  }

  Size n_;
  Lanes* x_;
  Lanes* room_;
  std::size_t used_ = 0;
  std::size_t factored_ = 0;  ///< The rows of L D L' that still hold.
};

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
