#pragma once

#include "core/game/pseudo_gradient.h"
#include "nashlag/method.h"
#include "python/binding/arrays.h"

namespace nashlag::python {

/// The engine's perturbation and projection, for a Python method's arrays. It owns all that it refers to, since
/// the user's code may keep it.
class Geometry {
 public:
  Geometry(Space space, std::size_t runs) : space_(std::move(space)), runs_(runs), rules_(space_) {}
  Geometry(const Geometry&) = delete;
  Geometry& operator=(const Geometry&) = delete;

  // Each overwrites `x`.
  void perturb(const py::handle& x, const py::handle& radius, const py::handle& direction) const {
    const LaneVector radii = lanes_of(radius);
    LaneVector by_player;
    for (const Slice& i : space_.players()) by_player.push_back(radii[i.first]);
    LaneVector played(radii.size());
    rules_.perturb(lanes_of(x), by_player, {lanes_of(direction), played, {}, {}});
    write_rows(played, runs_, Numbers(x, runs_ * played.size()).data());
  }
  void project(const py::handle& x) const {
    const LaneVector target = lanes_of(x);
    LaneVector nearest = target;
    space_.project(target, all_moving(space_, runs_), nearest);
    write_rows(nearest, runs_, Numbers(x, runs_ * nearest.size()).data());
  }

 private:
  struct Rules final : Learner {
    static inline const MethodSettings kSettings;

    explicit Rules(const Space& space) : Learner({space, {&kSettings}, space.centre()}) {}
    void estimate(const Feedback& /*feedback*/, LaneSpan /*gradient*/) override {}
    using Learner::perturb;
  };

  LaneVector lanes_of(const py::handle& array) const {
    LaneVector lanes(space_.dimension());
    read_rows(Numbers(array, runs_ * lanes.size()).data(), runs_, lanes);
    return lanes;
  }

  Space space_;
  std::size_t runs_;
  Rules rules_;
};

}  // namespace nashlag::python
