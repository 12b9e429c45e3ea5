// Exact projection onto any polytope, across lanes, by a dual active-set method.
//
// It starts from the faces that the target violates most, which are usually the answer. While another is
// violated, that one joins. A lane ends when it meets the optimality conditions: no face is violated, the
// active ones are met, and no multiplier is negative. One that cannot vouch for that goes to the scalar solver.
// A large polytope uses `Pivoting` instead, with the same way out.
#include "core/math/dispatch.h"

#include "core/math/lane_access.h"
#include "core/sets/slabs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/sets/slab_projection.cpp"
#include <hwy/foreach_target.h>

#include "core/sets/pivoting-inl.h"
#include "core/sets/working_set-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

template <class Size>
class SlabProjection {
 public:
  static std::size_t room(Size n) { return 2 * n + WorkingSet<Size>::room(n); }

  HWY_INLINE SlabProjection(Size n, const Slabs& slabs, Lanes* room)
      : n_(n), slabs_(slabs), x_(room), worst_(room + n), faces_(n, room, room + 2 * n) {}

  /// Returns the lanes that it could not settle.
  HWY_INLINE Wide project(const Lanes* target, const Wide& moving, Lanes* x) {
    start(target, moving);
    rank_faces(n_);
    if (any(open_)) {
      while (faces_.size() < n_ && any(violated(faces_.size())))
        faces_.extend([&, &excess = worst_[faces_.size()]](std::size_t lane) { return face_of(excess[lane]); });
      faces_.activate_greedily([&](std::size_t j) HWY_ATTR { return violated(j); });
    }
    for (std::size_t joined = 0; any(open_); ++joined) {
      settle();
      rank_faces(1);
      if (joined == 4 * n_ + 8) give_up(open_);
      if (!any(open_)) break;
      Lanes open;
      store(open_, open);
      faces_.activate(open, [&](std::size_t lane) { return face_of(worst_[0][lane]); });
      faces_.refactor();
    }
    const Wide settled = unless(failed_, moving);
    NASHLAG_UNROLL
    for (std::size_t t = 0, end = n_; t < end; ++t) store(choose(settled, x_[t], x[t]), x[t]);
    return failed_;
  }

 private:
  static constexpr double kLargestTarget = 1e100;

  /// Adding 0 turns -0 into 0, whose sign no later step with a zero can change.
  HWY_INLINE void start(const Lanes* target, const Wide& moving) {
    measure(target);
    open_ = both(moving, above(kLargestTarget, tolerance_));
    failed_ = unless(open_, moving);
    NASHLAG_UNROLL
    for (std::size_t t = 0, end = n_; t < end; ++t) store(both(open_, plus(target[t], 0.0)), x_[t]);
  }

  HWY_INLINE void measure(const Lanes* point) {
    Wide size = slabs_.least_size;
    NASHLAG_UNROLL
    for (std::size_t t = 0, end = n_; t < end; ++t) size = plus(size, size_of(point[t]));
    tolerance_ = times(size, kViolation);
  }

  /// Finds the largest excesses, with their faces' numbers in the last bits. Closes the lanes that have none.
  HWY_INLINE void rank_faces(std::size_t count) {
    Lanes* const worst = worst_;
    NASHLAG_UNROLL
    for (std::size_t j = 0; j < count; ++j) store(0.0, worst[j]);
    const Wide number_bits = std::bit_cast<double>(slabs_.number_bits);
    const Wide side = std::bit_cast<double>(std::uint64_t{1});
    const double* face = slabs_.face(0);
    for (std::uint64_t number = 0, end = slabs_.count; number < end; number += 2, face += 2 * (n_ + 1)) {
      const Wide along = dot(n_, face, x_);
      const Wide ahead = minus(along, face[n_]);
      const Wide behind = minus(-face[2 * n_ + 1], along);
      Wide excess = either(unless(number_bits, max_of(ahead, behind)),
                           either(std::bit_cast<double>(number), both(above(behind, ahead), side)));
      NASHLAG_UNROLL
      for (std::size_t j = 0; j < count; ++j) {
        const Wide held = worst[j];
        store(max_of(held, excess), worst[j]);
        excess = min_of(held, excess);
      }
    }
    open_ = violated(0);
  }

  HWY_INLINE Wide violated(std::size_t rank) const { return both(open_, above(worst_[rank], tolerance_)); }

  const double* face_of(double excess) const {
    return slabs_.face(std::bit_cast<std::uint64_t>(excess) & slabs_.number_bits);
  }

  /// Steps until the active faces are met. A second whole step mends the rounding that a far target leaves.
  HWY_INLINE void settle() {
    Wide busy = open_;
    for (std::size_t steps = n_ + 4;; faces_.refactor()) {
      const auto [blocked, unsafe, miss] = faces_.step(busy);
      measure(x_);
      give_up(unless(blocked, both(busy, unsafe)));
      busy = both(both(busy, open_), either(blocked, above(miss, tolerance_)));
      if (!any(busy)) return;
      if (--steps == 0) return give_up(busy);
    }
  }

  HWY_INLINE void give_up(Wide lanes) {
    failed_ = either(failed_, lanes);
    open_ = unless(lanes, open_);
  }

  Size n_;
  const Slabs& slabs_;
  Lanes* x_;
  Lanes* worst_;
  WorkingSet<Size> faces_;
  Wide open_ = 0.0;
  Wide failed_ = 0.0;
  Wide tolerance_ = 0.0;
};

template <class Size>
HWY_NOINLINE HWY_FLATTEN std::size_t project_sized(Size n, const Slabs& slabs, ConstLaneSpan target,
                                                   const Lanes& moving, LaneSpan x) {
  thread_local LaneVector room;
  if (room.size() < SlabProjection<Size>::room(n)) room.resize(SlabProjection<Size>::room(n));
  const Wide failed =
      SlabProjection(n, slabs, room.data()).project(target.data(), above(moving, 0.0), x.data());
  if (!any(failed)) return 0;
  Lanes lanes;
  store(failed, lanes);
  std::size_t count = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (!holds(lanes, lane)) continue;
    project_lane_exactly(slabs.faces, target, lane, x);
    ++count;
  }
  return count;
}

HWY_NOINLINE HWY_FLATTEN std::size_t project_by_pivoting(const Slabs& slabs, ConstLaneSpan target,
                                                         const Lanes& moving, LaneSpan x) {
  thread_local Pivoting::Room room;
  Pivoting pivoting(slabs, room);
  std::size_t left = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (!(moving[lane] > 0) || pivoting.project(target, lane, x)) continue;
    project_lane_exactly(slabs.faces, target, lane, x);
    ++left;
  }
  return left;
}

std::size_t slabs_kernel(const Slabs& slabs, ConstLaneSpan target, const Lanes& moving, LaneSpan x) {
  if (slabs.pivot_table) return project_by_pivoting(slabs, target, moving, x);
  std::size_t left = 0;
  with_count(x.size(), [&](auto n) HWY_ATTR { left = project_sized(n, slabs, target, moving, x); });
  return left;
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

std::size_t project_slabs(const Slabs& slabs, ConstLaneSpan target, const Lanes& moving, LaneSpan x) {
  return NASHLAG_KERNEL(slabs_kernel)(slabs, target, moving, x);
}

}  // namespace nashlag
#endif
