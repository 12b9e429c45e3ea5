#include <cmath>

#include "core/random/streams.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

/// Each coordinate in turn is drawn from what the others leave, until the point is about uniform.
std::vector<double> random_point_in(const Ball& ball, Sequence& random) {
  std::vector<double> point(ball.centre.size());
  double room = 1;
  for (std::size_t turn = 0; turn < Set::kRandomSweeps * point.size(); ++turn) {
    double& coordinate = point[turn % point.size()];
    room += coordinate * coordinate;
    coordinate = std::sqrt(room) * random.uniform(-1, 1);
    room -= coordinate * coordinate;
  }
  for (std::size_t j = 0; j < point.size(); ++j) point[j] = ball.centre[j] + ball.radius * point[j];
  return point;
}

class BallSet final : public Set {
 public:
  BallSet(Ball ball, const std::optional<Ball>& inner) : ball_(std::move(ball)) {
    if (!kPositive.holds(ball_.radius))
      throw std::invalid_argument("the set has no interior: radius must be above 0");
    set_inner_ball(inner.value_or(ball_), ball_.centre.size());
  }

  std::string_view type() const override { return "ball"; }

  double depth(std::span<const double> point) const override {
    double length = 0;
    for (std::size_t j = 0; j < point.size(); ++j) length = std::hypot(length, point[j] - ball_.centre[j]);
    return ball_.radius - length;
  }

  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override {
    const std::vector<double>& centre = ball_.centre;
    vectorized([&] {
      Lanes squares = 0;
      for (std::size_t j = 0; j < x.size(); ++j) squares += (target[j] - centre[j]) * (target[j] - centre[j]);
      const Lanes length = sqrt(squares);
      const Lanes shrink = ball_.radius / length;
      for (std::size_t j = 0; j < x.size(); ++j) {
        const Lanes nearest =
            where(length - ball_.radius, centre[j] + shrink * (target[j] - centre[j]), target[j]);
        x[j] = where(moving, nearest, x[j]);
      }
    });
  }

  std::vector<double> random_point(Sequence& random) const override { return random_point_in(ball_, random); }

 private:
  Ball ball_;
};

}  // namespace

std::vector<double> Set::random_point(Sequence& random) const { return random_point_in(inner_ball(), random); }

SetPtr make_ball(Ball ball, const std::optional<Ball>& inner) {
  return std::make_shared<BallSet>(std::move(ball), inner);
}

SetType ball_type() {
  return {"ball",
          "|x - centre| <= radius",
          {{"centre", "a number per coordinate"}, {"radius", "above 0"}},
          [](const Input& input, const std::optional<Ball>& inner) {
            return make_ball({read_coordinates(input["centre"]), input["radius"].number()}, inner);
          }};
}

}  // namespace nashlag
