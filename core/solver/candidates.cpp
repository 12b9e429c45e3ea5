#include "core/solver/candidates.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/game/axis_costs.h"
#include "core/game/capabilities.h"
#include "core/game/pseudo_gradient.h"
#include "core/input/value.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxEquilibria = 64;
constexpr std::size_t kMaxOfContinuum = 16;

}  // namespace

Candidates::Candidates(GameOracle& oracle, const Solution& known, std::span<const Joint> trusted)
    : oracle_(oracle),
      standard_(standard_for(oracle)),
      trusted_(trusted),
      continuum_(known.continuum),
      extends_(!known.stakes.empty()) {
  for (const Equilibrium& equilibrium : known.equilibria) found_.push_back({{equilibrium.point}, {}, 0});
  count_ = found_.size();
}

bool Candidates::full() const { return count_ >= (continuum_ ? kMaxOfContinuum : kMaxEquilibria); }

bool Candidates::has_valleys() const {
  return std::ranges::any_of(found_, [](const Found& found) { return !found.deviation.one_valley; });
}

std::vector<Joint> Candidates::equilibria() const {
  std::vector<Joint> points;
  for (const Found& found : found_) {
    if (!found.deviation.real) points.push_back(found.candidate.point);
  }
  return points;
}

std::vector<double> Candidates::stakes() { return mean_stakes_at(oracle_, equilibria()); }

bool Candidates::is_near_one(const Joint& x) const {
  return !continuum_ && std::ranges::any_of(found_, [&](const Found& found) {
    return !found.deviation.real && within(found.candidate.point, x, 1e-3, 1e-2);
  });
}

bool Candidates::stationary(const Joint& x) {
  return standard_scaling(oracle_, x).scaled_residual() <= standard_.residual;
}

bool Candidates::within(const Joint& a, const Joint& b, double share, double floor) const {
  return std::ranges::all_of(oracle_.blocks(), [&](const Block& block) {
    return block.gap(a, b) <= share * length_of(block, a, floor);
  });
}

/// As a share of the sets' sizes.
double Candidates::widest_gap(const Joint& a, const Joint& b) const {
  double widest = 0;
  for (const Block& block : oracle_.blocks()) widest = std::max(widest, block.gap(a, b) / block.size);
  return widest;
}

/// Around a flat minimum, a small patch of points is stationary.
bool Candidates::same(const Joint& a, const Joint& b) {
  return within(a, b, 1e-6, standard_.floor) ||
         (!(extends_ && continuum_) && within(a, b, std::max(1e-3, 10 * standard_.residual), 1) &&
          stationary(between(a, b, 0.4)));
}

bool Candidates::is_equilibrium(const Joint& x) {
  const bool is_stationary = stationary(x);
  return (is_stationary || slopes_promise_gain(oracle_, x)) &&
         !best_deviation(oracle_, x, {is_stationary, true, true}).real;
}

/// Whether another equilibrium lies right beside `a`, on the way to `b`. They may lie on a curve.
bool Candidates::joined(const Joint& a, const Joint& b) {
  const Joint straight = between(a, b, 0.01);
  if (is_equilibrium(straight)) return true;
  if (a.size() > kMaxNewtonStartDimension) return false;
  const Candidate beside = newton_from(oracle_, straight);
  if (!(beside.scaled_residual <= standard_.residual) || same(a, beside.point) ||
      !within(a, beside.point, 0.03, 1) || !is_equilibrium(beside.point))
    return false;
  // It may be an isolated neighbour. On a curve, every point between the two has an equilibrium close by.
  return std::ranges::all_of(std::array{0.2, 0.6}, [&](double share) {
    const Joint start = between(a, beside.point, share);
    const Candidate inner = newton_from(oracle_, start);
    return inner.scaled_residual <= standard_.residual &&
           widest_gap(start, inner.point) < 0.1 * widest_gap(a, beside.point);
  });
}

/// Distances are relative, so an equilibrium at 0 must not be left at 1e-17.
void Candidates::snap_to_zero(Candidate& candidate) {
  const Joint zero(candidate.point.size());
  if (!within(zero, candidate.point, 1e-6, 1) || oracle_.project(zero) != zero) return;
  const double residual = standard_scaling(oracle_, zero).scaled_residual();
  if (residual <= standard_.residual) candidate = {zero, residual};
  // On a kink at 0 no scaling can tell.
  if (within(zero, candidate.point, stationary(candidate.point) ? 1e-16 : 1e-12, 1)) candidate.point = zero;
}

/// A kink often lies at a number that the user wrote, and best responses reach it only to about 12 digits.
Joint Candidates::rounded(const Joint& x) {
  Joint point = x;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const std::string text = fmt::format("{:.6g}", std::abs(x[j]) < 1e-10 * oracle_.sizes()[j] ? 0 : x[j]);
    std::from_chars(text.data(), text.data() + text.size(), point[j]);
    if (point[j] != 0 && std::abs(point[j] - x[j]) > 1e-10 * std::abs(x[j])) point[j] = x[j];
  }
  return oracle_.project(point);
}

/// Null if it is not new, or has no costs.
const Candidates::Found* Candidates::add(Candidate candidate, std::size_t descents, bool is_stationary) {
  for (Found& found : found_) {
    // An equilibrium may lie right beside a refuted point, on a kink or at the end of a plateau.
    const Joint& point = found.candidate.point;
    if (found.deviation.real ? !within(point, candidate.point, 1e-7, standard_.floor)
                             : !same(point, candidate.point))
      continue;
    found.descents += descents;
    return nullptr;
  }
  // Differences may be finite around a point where a cost is not, as at 0 / 0.
  if (!all_finite(costs_or_nan(oracle_.game(), candidate.point))) return nullptr;
  const bool is_trusted = std::ranges::any_of(
      trusted_, [&](const Joint& point) { return within(point, candidate.point, 1e-6, standard_.floor); });
  Deviation deviation = is_trusted
                            ? Deviation()
                            : best_deviation(oracle_, candidate.point, {is_stationary, count_ > 0, !proven_});
  if (deviation.real && !is_stationary) return nullptr;
  if (!deviation.real) {
    ++count_;
    proven_ = proven_ && deviation.proven;
    continuum_ = continuum_ || (!extends_ && std::ranges::any_of(found_, [&](const Found& other) {
                   return !other.deviation.real && joined(other.candidate.point, candidate.point);
                 }));
  }
  return &found_.emplace_back(Found{std::move(candidate), std::move(deviation), descents});
}

std::optional<Joint> Candidates::consider(Candidate candidate, std::size_t descents) {
  if (!(candidate.scaled_residual <= standard_.residual)) {
    least_residual_ = std::min(least_residual_, candidate.scaled_residual);
    return std::nullopt;
  }
  snap_to_zero(candidate);
  const Found* added = add(std::move(candidate), descents, true);
  return added != nullptr && added->deviation.real ? std::optional(added->deviation.point) : std::nullopt;
}

void Candidates::consider_with_mixed_slopes(Candidate candidate, bool mixes) {
  const std::size_t before = count_;
  consider(std::move(candidate), 0);
  on_kink_ = on_kink_ || (mixes && count_ > before);
}

void Candidates::consider_rest_point(const Joint& x) {
  const std::size_t before = count_;
  if (!slopes_promise_gain(oracle_, x)) {
    // In a smooth valley, a point from which no player gains much may still be far from any equilibrium.
    consider(descend_from(oracle_, x, 2, 16), 0);
    return;
  }
  for (const Joint& point : {rounded(x), x}) {
    if (count_ == before) add({point, standard_scaling(oracle_, point).scaled_residual()}, 0, false);
  }
  on_kink_ = on_kink_ || count_ > before;
}

Solution Candidates::solution() {
  std::ranges::stable_sort(found_, std::greater<>(), &Found::descents);
  const Proven known = oracle_.game().solver_capabilities().proven();
  Solution solution{
      .equilibria = {},
      .continuum = continuum_,
      .on_kink = on_kink_,
      .proven = proven_ && count_ > 0,
      .complete = known.one_equilibrium && !known.on_trust && count_ == 1,
      .convex = !known.on_trust &&
                (known.convex_costs || (!found_.empty() && std::ranges::all_of(found_, [](const Found& found) {
                   return found.deviation.convex;
                 })))};
  const Found* rejected = nullptr;
  for (const Found& found : found_) {
    if (!found.deviation.real) {
      solution.equilibria.push_back(equilibrium_of(found));
    } else if (rejected == nullptr || found.deviation.gain < rejected->deviation.gain) {
      rejected = &found;
      solution.rejected_gain = found.deviation.gain;
    }
  }
  if (count_ == 0) solution.why_none = "no equilibrium could be certified: " + reason(rejected);
  solution.stakes = stakes();
  return solution;
}

Equilibrium Candidates::equilibrium_of(const Found& found) const {
  const LaneVector point = in_every_lane(found.candidate.point);
  Lanes potential = 0;
  const bool has_potential = oracle_.game().potentials(point, 1, potential);
  return {found.candidate.point, natural_residuals(oracle_.game(), point, 1)[0],
          found.candidate.scaled_residual, found.deviation.gain,
          has_potential ? std::optional(potential[0]) : std::nullopt};
}

std::string Candidates::reason(const Found* rejected) const {
  if (rejected != nullptr) {
    const Deviation& move = rejected->deviation;
    const Slice& player = oracle_.space().players()[move.player];
    return fmt::format("{} is stationary, but player {} saves {:.6g} by playing {}",
                       preview_point(rejected->candidate.point), move.player, move.gain,
                       preview_point(std::span(move.point).subspan(player.first, player.size())));
  }
  if (std::isinf(least_residual_)) return "the costs or their slopes are not finite where the search leads";
  return fmt::format(
      "no stationary point was found; the scaled residual stays at {:.3g}, above {}. The costs may have "
      "kinks{}",
      least_residual_, standard_.residual,
      oracle_.exact() ? ", or the game may be far from monotone"
                      : ", or lose too many digits for differences, so that the game needs a `gradient`");
}

}  // namespace nashlag
