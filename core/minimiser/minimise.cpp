#include "core/minimiser/minimise.h"

namespace nashlag {
namespace {

/// Telling valleys apart needs fewer digits than the bottom of the deepest gets.
constexpr double kValleyShare = 1e-5;
/// Beyond this, a move along every axis takes too long.
constexpr std::size_t kMaxAxes = 64;

}  // namespace

Minimum minimise(Objective& objective, const Region& region, ConstLaneSpan start, std::size_t lanes,
                 const Effort& effort, const Lanes& floor, const Lanes* reference) {
  Minimum found{{{start.begin(), start.end()}, objective.value(start, {})}, 0, 0, 0};
  Trial& best = found.best;
  const std::size_t n = region.dimension();
  const std::size_t steps = effort.steps * (2 + std::min(n, kMaxAxes));
  const Problem problem{objective,
                        region,
                        reference != nullptr ? *reference : best.value,
                        floor,
                        effort.share,
                        steps,
                        effort.finishes_kinks};
  Problem rough = problem;
  rough.share = std::max(effort.share, kValleyShare);
  const Lanes mask = where(1 + 0 * sum_of(start), first_lanes(lanes), 0);
  for (std::size_t lane = 0; lane < lanes; ++lane)
    found.convex[lane] = mask[lane] > 0 && objective.is_convex(lane) ? 1 : 0;

  // A start without a value gives way to samples, however convex the objective is.
  Lanes open = where(1 + 0 * best.value, mask - found.convex, mask);
  const bool can_prove = objective.enclosure_work() > 0;
  if (any_positive(open) && (can_prove || effort.samples + effort.rays > 0)) descend(rough, open, best);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (can_prove && open[lane] > 0 && branch_and_bound(rough, effort.proof_budget, lane, best))
      found.proven[lane] = 1;
  }
  open = open - found.proven;
  if (any_positive(open) && effort.rays > 0) found.rises = rises_along_rays(rough, effort.rays, open, best);
  open = open - found.rises;
  if (any_positive(open) && effort.samples > 0)
    descend_from_samples(rough, effort.samples, effort.starts, open, best);
  if (any_positive(open) && effort.scan_points > 0 && n <= kMaxAxes)
    scan_axes(rough, effort.scan_points, effort.scans_pairs && n <= kMaxAxes / 2, open, best);

  Lanes settled = descend(problem, mask, best);
  if (problem.finishes_kinks) {
    if (!objective.has_gradient() && n <= kMaxAxes)
      settled = settled - find_blurred_kinks(problem, settled, best);
    settled += cut_ellipsoids(problem, where(found.convex, 1, kLocalReach), mask - settled, best);
  }
  found.proven = larger(found.convex * settled, found.proven);
  found.saving = problem.reference - best.value;
  return found;
}

}  // namespace nashlag
