#include "core/game/differences.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace nashlag {
namespace {

/// Differences at one step length.
struct Stencil {
  double slope;
  double truncation;  ///< How far the formula of the next lower order is from `slope`.
  double rounding;
  double relief;  ///< The range of the costs, over the step.

  double error() const { return truncation + rounding; }
  bool settled() const { return truncation <= 30 * rounding || truncation <= 1e-11 * relief; }
  /// False while the step is still longer than the features of the cost.
  bool resolved() const { return truncation <= 1e-4 * relief; }
};

template <std::size_t kCount>
Stencil stencil_of(double slope, double rougher, const std::array<double, kCount>& costs, double step) {
  const auto [low, high] = std::minmax_element(costs.begin(), costs.end());
  const double size = std::max(std::abs(*low), std::abs(*high));
  return {slope, std::abs(slope - rougher), std::numeric_limits<double>::epsilon() * size / step,
          (*high - *low) / step};
}

/// Of fourth order, from the costs at 0, s, 2 s, 3 s and 4 s.
Stencil one_sided_stencil(const std::array<double, 5>& d, double s) {
  const auto rise = [&](std::size_t steps) { return d[steps] - d[0]; };
  return stencil_of((48 * rise(1) - 36 * rise(2) + 16 * rise(3) - 3 * rise(4)) / (12 * s),
                    (18 * rise(1) - 9 * rise(2) + 2 * rise(3)) / (6 * s), d, std::abs(s));
}

/// One slope in the making.
struct Inquiry {
  const Axis* axis;
  double step;
  double shortest;
  Stencil best = {};
};

using Inquiries = std::vector<Inquiry*>;

constexpr std::array<double, 8> kBothWays = {1, -1, 2, -2, 3, -3, 4, -4};

/// In a corner of a set, both sides of a coordinate may have no cost. Two rays into the set then stand in,
/// whose derivatives differ by twice the one that is wanted.
void mend_in_corners(const Game& game, const Inquiries& inquiries, std::vector<Stencil>& stencils) {
  std::vector<Stride> strides;
  for (std::size_t n = 0; n < inquiries.size(); ++n) {
    if (!std::isfinite(stencils[n].slope)) strides.push_back({inquiries[n]->axis, inquiries[n]->step});
  }
  const std::vector<double> costs = shifted_costs(game, strides, {.multiples = kBothWays, .inward = true});
  for (std::size_t n = 0, first = 0; first < costs.size(); ++n) {
    if (std::isfinite(stencils[n].slope)) continue;
    // The costs' own level stays in, since it sets the rounding.
    std::array<double, 5> d = {costs[first]};
    for (std::size_t m = 1; m < d.size(); ++m, first += 2) d[m] = d[0] + (costs[first] - costs[first + 1]) / 2;
    stencils[n] = one_sided_stencil(d, inquiries[n]->step);
  }
}

/// At each one's step: central, of sixth order; one-sided, of fourth order, where the cost is undefined on one
/// side.
std::vector<Stencil> differences(const Game& game, const Inquiries& inquiries) {
  constexpr std::size_t kPlaces = 6;
  std::vector<Stride> strides(inquiries.size());
  for (std::size_t n = 0; n < inquiries.size(); ++n) strides[n] = {inquiries[n]->axis, inquiries[n]->step};
  const std::vector<double> costs = shifted_costs(game, strides, {std::span(kBothWays).first(kPlaces)});
  strides.clear();
  std::vector<Stencil> stencils(inquiries.size());
  std::vector<std::pair<std::size_t, std::size_t>> one_sided;
  for (std::size_t n = 0; n < inquiries.size(); ++n) {
    const double h = inquiries[n]->step;
    std::array<double, kPlaces> c = {};
    std::copy_n(&costs[n * c.size()], c.size(), c.begin());
    const double central = (45 * (c[0] - c[1]) - 9 * (c[2] - c[3]) + (c[4] - c[5])) / (60 * h);
    stencils[n] = stencil_of(central, (8 * (c[0] - c[1]) - (c[2] - c[3])) / (12 * h), c, h);
    if (std::isfinite(central)) continue;
    const std::size_t side = std::isfinite(c[4]) ? 0 : 1;
    one_sided.emplace_back(n, side);
    strides.push_back({inquiries[n]->axis, kBothWays[side] * h});
  }
  if (strides.empty()) return stencils;
  const std::vector<double> ends = shifted_costs(game, strides, {std::array{0.0, 4.0}});
  for (std::size_t e = 0; e < one_sided.size(); ++e) {
    const auto [n, side] = one_sided[e];
    const double* const c = &costs[n * kPlaces + side];
    stencils[n] = one_sided_stencil({ends[2 * e], c[0], c[2], c[4], ends[2 * e + 1]}, strides[e].step);
  }
  mend_in_corners(game, inquiries, stencils);
  return stencils;
}

/// A set may be far wider than the scale on which its cost bends, so the step shrinks towards that of x.
void shrink_steps(const Game& game, Inquiries open) {
  for (bool first = true; !open.empty(); first = false) {
    const std::vector<Stencil> finer = differences(game, open);
    std::size_t unsettled = 0;
    for (std::size_t n = 0; n < open.size(); ++n) {
      Inquiry& inquiry = *open[n];
      if (!first && inquiry.best.resolved() && !(finer[n].error() < inquiry.best.error())) continue;
      inquiry.best = finer[n];
      if (inquiry.best.settled() || !(inquiry.step > inquiry.shortest)) continue;
      inquiry.step /= 8;
      open[unsettled++] = &inquiry;
    }
    open.resize(unsettled);
  }
}

/// A long step can pass over a feature without a trace.
void look_closely(const Game& game, Inquiries inquiries) {
  std::erase_if(inquiries, [](const Inquiry* inquiry) { return !(inquiry->step > 32 * inquiry->shortest); });
  for (Inquiry* inquiry : inquiries) inquiry->step = std::ldexp(4, std::ilogb(inquiry->shortest));
  const std::vector<Stencil> close = differences(game, inquiries);
  for (std::size_t n = 0; n < inquiries.size(); ++n) {
    Stencil& best = inquiries[n]->best;
    const double gap = std::abs(close[n].slope - best.slope);
    if (close[n].resolved() && gap > 1e-3 * best.relief && gap > 100 * close[n].error()) best = close[n];
  }
}

double radius_of(const Game& game, const Axis& axis) {
  return game.space().sets()[axis.player]->inner_ball().radius;
}

}  // namespace

std::vector<Derivative> derivatives_along(const Game& game, std::span<const Axis> axes, double first_step) {
  std::vector<Inquiry> inquiries(axes.size());
  Inquiries all(axes.size());
  for (std::size_t n = 0; n < axes.size(); ++n) {
    const Axis& axis = axes[n];
    const double radius = radius_of(game, axis);
    // A power of two adds to x without rounding.
    inquiries[n] = {&axis, std::ldexp(first_step, std::ilogb(radius)),
                    std::clamp(std::abs((*axis.x)[axis.j]), 1e-12 * radius, radius) * kQuickStep};
    all[n] = &inquiries[n];
  }
  shrink_steps(game, all);
  look_closely(game, all);
  std::vector<Derivative> derivatives(axes.size());
  std::ranges::transform(inquiries, derivatives.begin(), [](const Inquiry& done) {
    return Derivative{done.best.slope, done.best.relief == 0 ? 0 : done.best.error()};
  });
  return derivatives;
}

std::vector<double> rough_derivatives_along(const Game& game, std::span<const Axis> axes) {
  std::vector<Stride> strides;
  strides.reserve(axes.size());
  for (const Axis& axis : axes) {
    const double radius = radius_of(game, axis);
    const double size = std::clamp(std::abs((*axis.x)[axis.j]), 1e-3 * radius, radius);
    strides.push_back({&axis, std::ldexp(0x1p-11, std::ilogb(size))});
  }
  const std::vector<double> costs = shifted_costs(game, strides, {std::span(kBothWays).first(2)});
  std::vector<double> derivatives(axes.size());
  std::vector<Axis> blocked;
  for (std::size_t n = 0; n < axes.size(); ++n) {
    derivatives[n] = (costs[2 * n] - costs[2 * n + 1]) / (2 * strides[n].step);
    if (!std::isfinite(derivatives[n])) blocked.push_back(axes[n]);
  }
  const std::vector<Derivative> careful = derivatives_along(game, blocked, kQuickStep);
  for (std::size_t n = 0, next = 0; next < careful.size(); ++n) {
    if (!std::isfinite(derivatives[n])) derivatives[n] = careful[next++].value;
  }
  return derivatives;
}

}  // namespace nashlag
