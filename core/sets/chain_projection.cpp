// Exact projection onto chains, across lanes.
//
// The projection of v is x_t = clip(v_t - m_t, 0, most), where m_t - decay * m_(t+1) is the multiplier of slot
// t's band. A round guesses the active constraints from the last multipliers, which makes each z_t affine in
// m_t, z_t = p_t - q_t m_t, and then solves for new multipliers backwards. These always have the right signs,
// so the answer is optimal if its x and z obey the recurrence. A lane ends at the first round where they do,
// whatever its neighbours need; one that does not settle is solved by its corners.
#include "core/math/dispatch.h"

#include "core/sets/chain.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/sets/chain_projection.cpp"
#include <hwy/foreach_target.h>

#include "core/sets/chain_corners-inl.h"
#include "core/sets/short_chain-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

/// One chain, in the lanes from `part` on.
template <class Task>
struct Pass {
  const Task& task;
  const Lanes* target;
  Lanes* x;
  Lanes* multipliers;
  std::size_t part;
};

struct Line {
  Vector p, q, inverse;
};

template <bool kFirst, class Task>
HWY_INLINE void guess_forwards(const Pass<Task>& pass, std::size_t t, bool last, Vector& p, Vector& q,
                               Line& line) {
  const Task& chain = pass.task;
  const Vector decay = load(chain.decay, pass.part);
  const Vector v = load(pass.target[t], pass.part);
  const Vector pushed = kFirst ? v : v - load(pass.multipliers[t], pass.part);
  const Vector x = clip(pushed, splat(0), load(chain.most, pass.part));
  const Mask free = hn::Eq(x, pushed);
  const Vector input = kFirst ? x : hn::IfThenElse(free, v, x);
  line.p = t == 0 ? input : fused(decay, p, input);
  line.q = hn::IfThenElseZero(free, splat(1));
  if (t > 0) line.q = fused(decay * decay, q, line.q);
  const Vector z =
      kFirst || last ? line.p : fused_minus(line.q, decay * load(pass.multipliers[t + 1], pass.part), line.p);
  const Vector held = clip(z, load(chain.low[t], pass.part), load(chain.high[t], pass.part));
  const Mask loose = hn::Eq(z, held);
  const Mask fixed = hn::Eq(line.q, splat(0));
  line.inverse = t == 0 ? splat(1) : splat(1) / hn::IfThenElse(fixed, splat(1), line.q);
  if (!kFirst) {
    // A band cannot be met with every input since the last one fixed, so this slot's input is freed.
    const Mask stuck = hn::AndNot(loose, fixed);
    line.p = hn::IfThenElse(stuck, t == 0 ? v : fused(decay, p, v), line.p);
    line.q = hn::IfThenElse(stuck, splat(1), line.q);
  }
  p = kFirst ? held : hn::IfThenElse(loose, line.p, held);
  q = hn::IfThenElseZero(loose, line.q);
}

struct Backward {
  Vector multiplier, carried_in, error;
};

template <class Task>
HWY_INLINE void solve_backwards(const Pass<Task>& pass, std::size_t t, bool last, const Line& line, Mask open,
                                Backward& state) {
  const Task& chain = pass.task;
  const Vector decay = load(chain.decay, pass.part);
  const Vector later = last ? splat(0) : decay * state.multiplier;
  const Vector z = last ? line.p : fused_minus(line.q, later, line.p);
  const Vector held = clip(z, load(chain.low[t], pass.part), load(chain.high[t], pass.part));
  state.multiplier = fused(z - held, line.inverse, later);
  const Vector x =
      clip(load(pass.target[t], pass.part) - state.multiplier, splat(0), load(chain.most, pass.part));
  store(state.multiplier, pass.multipliers[t], pass.part);
  store_where(open, x, pass.x[t], pass.part);
  const Vector miss = fused_minus(decay, held, state.carried_in);
  state.error = last ? splat(0) : fused(miss, miss, state.error);
  state.carried_in = held - x;
}

HWY_INLINE void finish_by_corners(const Pass<ChainTask>& pass, Mask open) {
  project_by_corners(pass.task, pass.target, open, pass.x, pass.part);
}

HWY_INLINE void finish_by_corners(const Pass<ChainGroupTask>& pass, Mask open) {
  for (std::size_t lane = 0; lane < kWidth; ++lane) {
    const Mask own = hn::And(open, hn::Eq(hn::Iota(Doubles(), 0), splat(static_cast<double>(lane))));
    if (hn::AllFalse(Doubles(), own)) continue;
    project_by_corners(pass.task.members[pass.part + lane], pass.target, own, pass.x, pass.part);
  }
}

/// The chains of one call, and which of them are still open in which lanes.
template <class Task, class Slots>
class Rounds {
 public:
  Rounds(Slots slots, std::span<const Task> tasks, ConstLaneSpan target, LaneSpan x)
      : slots_(slots), tasks_(tasks.data()), target_(target.data()), x_(x.data()) {
    thread_local LaneVector numbers;
    thread_local LaneVector open;
    numbers.resize((tasks.size() + 3 * kTogether) * slots);
    open.resize(tasks.size() * kParts);
    numbers_ = numbers.data();
    open_ = reinterpret_cast<Open*>(open.data());
  }

  /// A short chain starts from its bands alone, and a long one from no constraint at all.
  template <class Count>
  HWY_INLINE void start(Count slots, std::size_t tasks, ConstLaneSpan moving) {
    Lanes* multipliers = numbers_ + 3 * kTogether * slots_;
    for (std::size_t i = 0; i < tasks; ++i) {
      const Task& task = tasks_[i];
      Wide lanes = above(moving[task.player], 0.0);
      if (slots <= kLongestShortChain && any(lanes)) {
        lanes = unless(
            project_onto_bands(task, slots, target_ + task.first, lanes, multipliers, x_ + task.first), lanes);
      }
      if (!any(lanes)) continue;
      NASHLAG_UNROLL
      for (std::size_t p = 0; p < kParts; ++p)
        add({hn::MaskFromVec(lanes.parts[p]), i, p * kWidth, multipliers});
      multipliers += slots;
    }
  }

  HWY_INLINE void finish() {
    if (slots_ > kLongestShortChain) run<true>();
    // Guesses can cycle. Corners cannot, but cost about as much as a round for each slot.
    const std::size_t most_rounds = std::min<std::size_t>(2 + slots_ / 3, 16);
    for (std::size_t round = 1; round < most_rounds && count_ > 0; ++round) run<false>();
    for (const Open& open : std::span(open_, count_)) finish_by_corners(pass_of(open), open.lanes);
  }

 private:
  static constexpr bool kUnrolled = !std::is_integral_v<Slots>;
  /// Chains in flight at once. One alone would wait on its own recurrence.
  static constexpr std::size_t kTogether = kUnrolled ? 2 : 4;

  /// Held in plain lanes: std::vector is compiled without this target, and can neither align nor make a mask.
  struct Open {
    Mask lanes;
    std::size_t task;
    std::size_t part;
    Lanes* multipliers;
  };
  static_assert(sizeof(Open) <= sizeof(Lanes));

  HWY_INLINE void add(const Open& open) {
    open_[count_] = open;
    count_ += hn::AllFalse(Doubles(), open.lanes) ? 0 : 1;
  }

  template <bool kFirst>
  HWY_INLINE void run() {
    const std::size_t count = std::exchange(count_, 0);
    std::size_t i = 0;
    for (; i + kTogether <= count; i += kTogether)
      run_together<kFirst>(i, std::make_index_sequence<kTogether>());
    for (; i < count; ++i) run_together<kFirst>(i, std::index_sequence<0>());
  }

  HWY_INLINE Pass<Task> pass_of(const Open& open) const {
    const std::size_t first = tasks_[open.task].first;
    return {tasks_[open.task], target_ + first, x_ + first, open.multipliers, open.part};
  }

  template <bool kFirst, std::size_t... kEach>
  HWY_INLINE void run_together(std::size_t first, std::index_sequence<kEach...> /*chains*/) {
    constexpr std::size_t kCount = sizeof...(kEach);
    const std::array<Open, kCount> open = {open_[first + kEach]...};
    const std::array<Pass<Task>, kCount> passes = {pass_of(open[kEach])...};
    // Unrolled, the lines stay in registers.
    std::array<Line, kCount * kLongestUnrolled> own;
    Line* const lines = kUnrolled ? own.data() : reinterpret_cast<Line*>(numbers_);
    std::array<Line, kCount> carried = {};
    const Slots slots = slots_;
    for_each_below(slots, [&](std::size_t t) HWY_ATTR {
      (guess_forwards<kFirst>(passes[kEach], t, t + 1 == slots, carried[kEach].p, carried[kEach].q,
                              lines[t * kCount + kEach]),
       ...);
    });
    std::array<Backward, kCount> states = {};
    for_each_below(slots, [&](std::size_t back) HWY_ATTR {
      const std::size_t t = slots - 1 - back;
      (solve_backwards(passes[kEach], t, back == 0, lines[t * kCount + kEach], open[kEach].lanes,
                       states[kEach]),
       ...);
    });
    for (std::size_t c = 0; c < kCount; ++c) {
      const Vector error = fused(states[c].carried_in, states[c].carried_in, states[c].error);
      const Mask exact = hn::Le(error, load(passes[c].task.squared_tolerance, passes[c].part));
      add({hn::AndNot(exact, open[c].lanes), open[c].task, open[c].part, open[c].multipliers});
    }
  }

  Slots slots_;
  const Task* tasks_;
  const Lanes* target_;
  Lanes* x_;
  Lanes* numbers_;
  Open* open_;
  std::size_t count_ = 0;
};

template <class Slots>
HWY_NOINLINE HWY_FLATTEN void project_all(Slots slots, std::span<const ChainTask> tasks, ConstLaneSpan target,
                                          ConstLaneSpan moving, LaneSpan x) {
  Rounds<ChainTask, Slots> rounds(slots, tasks, target, x);
  rounds.start(slots, tasks.size(), moving);
  rounds.finish();
}

void chains_kernel(std::span<const ChainTask> tasks, ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x) {
  with_count(tasks[0].faces->dimension,
             [&](auto slots) HWY_ATTR { project_all(slots, tasks, target, moving, x); });
}

/// Only the closed form is unrolled. Few short chains need a round, and unrolled rounds are slow to compile.
HWY_FLATTEN void chain_groups_kernel(std::span<const ChainGroupTask> tasks, ConstLaneSpan target,
                                     ConstLaneSpan moving, LaneSpan x) {
  const std::size_t slots = tasks[0].members->faces->dimension;
  Rounds<ChainGroupTask, std::size_t> rounds(slots, tasks, target, x);
  with_count(slots, [&](auto count) HWY_ATTR { rounds.start(count, tasks.size(), moving); });
  rounds.finish();
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

void project_chains(std::span<const ChainTask> tasks, ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x) {
  NASHLAG_KERNEL(chains_kernel)(tasks, target, moving, x);
}

void project_chains(std::span<const ChainGroupTask> tasks, ConstLaneSpan target, ConstLaneSpan moving,
                    LaneSpan x) {
  NASHLAG_KERNEL(chain_groups_kernel)(tasks, target, moving, x);
}

}  // namespace nashlag
#endif
