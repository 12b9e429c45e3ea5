#include "core/sets/polytope.h"

#include <algorithm>

#include "core/sets/equality_set.h"
#include "core/sets/set_types.h"
#include "core/sets/slabs.h"

namespace nashlag {
namespace {

class PolytopeSet final : public Set {
 public:
  PolytopeSet(Halfspaces faces, const Ball& ball) : slabs_(std::move(faces), ball.radius) {
    set_inner_ball(ball, slabs_.faces.dimension);
  }

  std::string_view type() const override { return "polytope"; }
  double depth(std::span<const double> point) const override { return slabs_.faces.depth(point); }

  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override {
    project_slabs(slabs_, target, moving, x);
  }

  std::vector<double> random_point(Sequence& random) const override {
    return wander(slabs_.faces, inner_ball().centre, random);
  }

 private:
  Slabs slabs_;
};

SetPtr read_polytope(const Input& input, const std::optional<Ball>& inner) {
  std::vector<std::vector<double>> rows;
  for (const Input& row : input["rows"].items()) {
    rows.push_back(rows.empty() ? row.numbers() : row.numbers(rows[0].size()));
    if (rows[0].size() > kMaxPolytopeDimension) {
      row.reject("is past the limit of " + std::to_string(kMaxPolytopeDimension) +
                 " coordinates for a polytope");
    }
  }
  const std::vector<double> bounds =
      rows.empty() ? std::vector<double>() : input["bounds"].numbers(rows.size());
  if (rows.empty() || !input.has("equalities")) return make_polytope(rows, bounds, inner);
  return make_flat_polytope(rows, bounds, read_equalities(input["equalities"], rows[0].size()), inner);
}

}  // namespace

Halfspaces faces_of(const std::vector<std::vector<double>>& rows, const std::vector<double>& bounds) {
  if (rows.empty()) throw std::invalid_argument("the set is unbounded: it has no rows");
  const auto ragged = [&](const std::vector<double>& row) { return row.size() != rows[0].size(); };
  if (rows.size() != bounds.size() || std::any_of(rows.begin(), rows.end(), ragged)) {
    throw std::invalid_argument("rows must have one length, and one bound each");
  }
  Halfspaces faces{.dimension = rows[0].size()};
  for (std::size_t i = 0; i < rows.size(); ++i) faces.add(rows[i], bounds[i]);
  return faces;
}

SetPtr polytope_with(Halfspaces faces, const Ball& ball) {
  return std::make_shared<PolytopeSet>(std::move(faces), ball);
}

SetPtr make_polytope(const std::vector<std::vector<double>>& rows, const std::vector<double>& bounds,
                     const std::optional<Ball>& inner) {
  Halfspaces faces = faces_of(rows, bounds);
  std::vector<std::vector<double>> axes(faces.dimension, std::vector<double>(faces.dimension));
  for (std::size_t j = 0; j < axes.size(); ++j) axes[j][j] = 1;
  const Ball largest = largest_ball(faces, midpoints_along(faces, axes));
  return polytope_with(std::move(faces), inner.value_or(largest));
}

SetType polytope_type() {
  return {
      "polytope",
      "rows * x <= bounds",
      {{"rows", "a list of numbers per constraint"}, {"bounds", "a number per constraint"}, equalities_key()},
      read_polytope};
}

}  // namespace nashlag
