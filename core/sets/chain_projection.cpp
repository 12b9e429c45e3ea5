// Exact projection onto chains, across lanes.
//
// The projection of v is x_t = clip(v_t - m_t, 0, most), where m_t - decay * m_(t+1) is the multiplier of slot
// t's band. A round guesses the active constraints from the last multipliers, which makes each z_t affine in
// m_t, z_t = p_t - q_t m_t, and then solves for new multipliers backwards. These always have the right signs,
// so the answer is optimal if its x and z obey the recurrence. A lane ends at the first round where they do,
// whatever its neighbours need; one that does not settle goes to the scalar solver.
#include "core/simd/dispatch.h"

#include "core/sets/chain.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/sets/chain_projection.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

constexpr int kMaxRounds = 16;
/// Chains in flight at once. One alone would wait on its own recurrence.
constexpr std::size_t kTogether = 4;

struct Job {
  Lanes unsettled;
  const ChainSet* set;
  const double* low;
  const double* high;
  const Lanes* target;
  Lanes* x;
  Lanes* multipliers;
  double decay;
  double most;
};

struct Line {
  Lanes p, q, inverse;
};

template <std::size_t kCount, bool kFirst>
HWY_INLINE void guess_forwards(Job* const* jobs, std::size_t slots, Line* lines, std::size_t part) {
  Vector p[kCount];
  Vector q[kCount];
  for (std::size_t c = 0; c < kCount; ++c) p[c] = q[c] = splat(0);
  for (std::size_t t = 0; t < slots; ++t) {
#pragma GCC unroll 4
    for (std::size_t c = 0; c < kCount; ++c) {
      const Job& job = *jobs[c];
      const Vector decay = splat(job.decay);
      const Vector v = load(job.target[t], part);
      const Vector pushed = kFirst ? v : v - load(job.multipliers[t], part);
      const Vector x = clip(pushed, splat(0), splat(job.most));
      const Mask free = hn::Eq(x, pushed);
      const Vector carried = decay * q[c];
      Vector p_now = fused(decay, p[c], kFirst ? x : hn::IfThenElse(free, v, x));
      Vector q_now = fused(decay, carried, hn::IfThenElseZero(free, splat(1)));
      const Vector z = kFirst ? p_now : fused_minus(q_now, decay * load(job.multipliers[t + 1], part), p_now);
      const Vector held = clip(z, splat(job.low[t]), splat(job.high[t]));
      const Mask bound = hn::Ne(z, held);
      // A band cannot be met with every input since the last one fixed, so this slot's input is freed.
      const Mask stuck = hn::And(bound, hn::Eq(q_now, splat(0)));
      p_now = hn::IfThenElse(stuck, fused(decay, p[c], v), p_now);
      q_now = hn::IfThenElse(stuck, splat(1), q_now);
      Line& line = lines[t * kCount + c];
      store(p_now, line.p, part);
      store(q_now, line.q, part);
      store(splat(1) / hn::Max(q_now, splat(1e-100)), line.inverse, part);
      p[c] = hn::IfThenElse(bound, held, p_now);
      q[c] = hn::IfThenZeroElse(bound, q_now);
    }
  }
}

template <std::size_t kCount>
HWY_INLINE void solve_backwards(Job* const* jobs, std::size_t slots, const Line* lines, std::size_t part) {
  Vector multiplier[kCount];
  Vector carried_in[kCount];
  Vector error[kCount];
  for (std::size_t c = 0; c < kCount; ++c) multiplier[c] = carried_in[c] = error[c] = splat(0);
  for (std::size_t t = slots; t-- > 0;) {
#pragma GCC unroll 4
    for (std::size_t c = 0; c < kCount; ++c) {
      Job& job = *jobs[c];
      const Line& line = lines[t * kCount + c];
      const Vector later = splat(job.decay) * multiplier[c];
      const Vector z = fused_minus(load(line.q, part), later, load(line.p, part));
      const Vector held = clip(z, splat(job.low[t]), splat(job.high[t]));
      multiplier[c] = fused(z - held, load(line.inverse, part), later);
      const Vector x = clip(load(job.target[t], part) - multiplier[c], splat(0), splat(job.most));
      store(multiplier[c], job.multipliers[t], part);
      store_where(positive(job.unsettled, part), x, job.x[t], part);
      if (t + 1 < slots) {
        const Vector miss = fused_minus(splat(job.decay), held, carried_in[c]);
        error[c] = fused(miss, miss, error[c]);
      }
      carried_in[c] = held - x;
    }
  }
  for (std::size_t c = 0; c < kCount; ++c) {
    Job& job = *jobs[c];
    const Mask exact =
        hn::Le(fused(carried_in[c], carried_in[c], error[c]), splat(job.set->squared_tolerance()));
    store(hn::IfThenZeroElse(exact, load(job.unsettled, part)), job.unsettled, part);
  }
}

template <std::size_t kCount, bool kFirst>
HWY_NOINLINE void run_round(Job* const* jobs, std::size_t slots, Line* lines, std::size_t part) {
  guess_forwards<kCount, kFirst>(jobs, slots, lines, part);
  solve_backwards<kCount>(jobs, slots, lines, part);
}

/// Moves the jobs with an unsettled lane to the front, and returns how many they are.
HWY_INLINE std::size_t keep_unsettled(Job** jobs, std::size_t count, std::size_t part) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    jobs[kept] = jobs[i];
    kept += hn::AllFalse(Doubles(), positive(jobs[i]->unsettled, part)) ? 0 : 1;
  }
  return kept;
}

template <bool kFirst>
HWY_INLINE void run_rounds(Job** jobs, std::size_t count, std::size_t slots, Line* lines, std::size_t part) {
  std::size_t i = 0;
  for (; i + kTogether <= count; i += kTogether) run_round<kTogether, kFirst>(jobs + i, slots, lines, part);
  if (count - i == 3) run_round<3, kFirst>(jobs + i, slots, lines, part);
  if (count - i == 2) run_round<2, kFirst>(jobs + i, slots, lines, part);
  if (count - i == 1) run_round<1, kFirst>(jobs + i, slots, lines, part);
}

struct ChainWorkspace {
  std::vector<Job> jobs;
  std::vector<Job*> open;
  std::vector<Line> lines;
  LaneVector multipliers;
};

void chains_kernel(std::span<const ChainTask> tasks, ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x) {
  thread_local ChainWorkspace shared;
  ChainWorkspace& work = shared;
  const std::size_t slots = tasks[0].set->dimension();
  work.jobs.resize(tasks.size());
  work.open.resize(tasks.size());
  work.lines.resize(slots * kTogether);
  work.multipliers.resize(tasks.size() * (slots + 1));
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      const Chain& chain = tasks[i].set->chain();
      Job& job = work.jobs[i];
      store(load(moving[tasks[i].player], part), job.unsettled, part);
      job.set = tasks[i].set;
      job.low = chain.low.data();
      job.high = chain.high.data();
      job.target = &target[tasks[i].first];
      job.x = &x[tasks[i].first];
      job.multipliers = &work.multipliers[i * (slots + 1)];
      job.decay = chain.decay;
      job.most = chain.most;
      store(splat(0), job.multipliers[slots], part);
      work.open[i] = &job;
    }
    Job** open = work.open.data();
    std::size_t count = keep_unsettled(open, tasks.size(), part);
    run_rounds<true>(open, count, slots, work.lines.data(), part);
    count = keep_unsettled(open, count, part);
    for (int round = 1; round < kMaxRounds && count > 0; ++round) {
      run_rounds<false>(open, count, slots, work.lines.data(), part);
      count = keep_unsettled(open, count, part);
    }
    for (const Job* job : std::span(open, count)) {
      for (std::size_t lane = part; lane < part + kWidth; ++lane) {
        if (job->unsettled[lane] > 0)
          project_lane_exactly(job->set->faces(), {job->target, slots}, lane, {job->x, slots});
      }
    }
  }
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

void project_chains(std::span<const ChainTask> tasks, ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x) {
  NASHLAG_KERNEL(chains_kernel)(tasks, target, moving, x);
}

}  // namespace nashlag
#endif
