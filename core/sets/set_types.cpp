#include "core/sets/set_types.h"

#include <fmt/format.h>

#include <cmath>

#include "core/input/named.h"
#include "core/sets/affine_hull.h"

namespace nashlag {

double magnitude_of(const Ball& ball) {
  double size = ball.radius;
  for (const double coordinate : ball.centre) size += std::abs(coordinate);
  return size;
}

bool holds_point(const Set& set, std::span<const double> point) {
  double size = magnitude_of(set.inner_ball());
  for (const double coordinate : point) size += std::abs(coordinate);
  return std::isfinite(size) && set.depth(point) >= -2e-12 * size;
}

std::size_t Set::intrinsic_dimension() const {
  return hull() != nullptr ? hull()->intrinsic_dimension() : dimension();
}

void Set::set_inner_ball(Ball ball, std::size_t dimension) {
  if (dimension == 0) throw std::invalid_argument("the set needs at least one coordinate");
  if (ball.centre.size() != dimension) {
    throw std::invalid_argument(
        fmt::format("ball.centre must have length {}, but has length {}", dimension, ball.centre.size()));
  }
  if (!kPositive.holds(ball.radius))
    throw std::invalid_argument("the inner ball needs a finite radius above 0");
  const double room = depth(ball.centre);
  if (!(room >= ball.radius - 1e-14 * magnitude_of(ball))) {
    throw std::invalid_argument(
        room > 0
            ? fmt::format("the ball must lie inside the set, but ball.radius is {} and its centre is {} from "
                          "the boundary",
                          ball.radius, room)
            : "the ball must lie inside the set, but ball.centre does not");
  }
  inner_ball_ = std::move(ball);
}

const std::vector<SetType>& set_types() {
  static const std::vector<SetType> types = {box_type(), ball_type(), simplex_type(), polytope_type()};
  return types;
}

SetPtr make_set_of(const std::string& owner, const Input& input,
                   const std::function<SetPtr(const std::optional<Ball>&)>& make) {
  std::optional<Ball> inner;
  if (input.has("ball")) {
    input["ball"].allow_only({"centre", "radius"});
    inner = Ball{input["ball"]["centre"].numbers(), input["ball"]["radius"].number(kPositive)};
  }
  try {
    return make(inner);
  } catch (const std::invalid_argument& fault) {
    input.reject(fmt::format("{}: {}", owner, fault.what()));
  }
}

std::vector<double> read_coordinates(const Input& list) {
  std::vector<double> numbers = list.numbers();
  if (numbers.size() > kMaxSetDimension) {
    list.reject(fmt::format("has {} numbers, past the limit of {} coordinates in a set", numbers.size(),
                            kMaxSetDimension));
  }
  return numbers;
}

SetPtr read_set(const Input& input, const std::string& owner) {
  const SetType& type = type_of(input, set_types());
  input.allow_only(names_of(type.keys, {"type", "ball"}));
  return make_set_of(owner, input, [&](const std::optional<Ball>& inner) { return type.make(input, inner); });
}

std::vector<SetPtr> read_sets(const Input& list) {
  std::vector<SetPtr> sets;
  for (const Input& item : list.items()) sets.push_back(read_set(item, fmt::format("player {}", sets.size())));
  if (sets.empty()) list.reject("must hold a set for each player, and at least one");
  return sets;
}

}  // namespace nashlag
