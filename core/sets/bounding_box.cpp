#include <algorithm>
#include <cmath>

#include "core/math/lane_access.h"
#include "core/sets/box.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

/// Each lane pushes along one axis and projects, with ever longer pushes, until it gets no further.
void write_extremes(const Set& set, double side, std::size_t first, std::vector<double>& extremes) {
  const std::size_t lanes = std::min(kLanes, set.dimension() - first);
  LaneVector x = in_every_lane(set.inner_ball().centre);
  double size = magnitude_of(set.inner_ball());
  double push = 64 * set.inner_ball().radius;
  for (bool moved = true; moved && push < 1e12 * size; push *= 8) {
    const LaneVector before = x;
    LaneVector target = x;
    for (std::size_t lane = 0; lane < lanes; ++lane) target[first + lane][lane] += side * push;
    set.project(target, 1, x);
    moved = false;
    for (std::size_t lane = 0, j = first; lane < lanes; ++lane, ++j) {
      size = std::max(size, std::abs(x[j][lane]));
      moved = moved || side * (x[j][lane] - before[j][lane]) > 1e-14 * (size + push);
    }
  }
  // A far target loses digits, which a near one restores.
  set.project(LaneVector(x), 1, x);
  for (std::size_t lane = 0, j = first; lane < lanes; ++lane, ++j)
    extremes[j] = std::abs(x[j][lane]) <= 1e-12 * size ? 0 : x[j][lane];
}

}  // namespace

const BoundingBox& Set::bounding_box() const {
  std::call_once(bounded_, [this] {
    if (const auto* box = dynamic_cast<const BoxSet*>(this)) {
      bounding_box_ = {box->lower(), box->upper()};
      return;
    }
    bounding_box_ = {inner_ball_.centre, inner_ball_.centre};
    for (std::size_t first = 0; first < dimension(); first += kLanes) {
      write_extremes(*this, -1, first, bounding_box_.lower);
      write_extremes(*this, 1, first, bounding_box_.upper);
    }
  });
  return bounding_box_;
}

}  // namespace nashlag
