#include <algorithm>

#include "core/sets/halfspaces.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxPolytopeDimension = 200;

class PolytopeSet final : public Set {
 public:
  PolytopeSet(Halfspaces faces, const std::optional<Ball>& inner) : faces_(std::move(faces)) {
    const Ball largest = largest_ball(faces_, bounding_box_midpoint(faces_));
    set_inner_ball(inner.value_or(largest), faces_.dimension);
  }

  std::string_view type() const override { return "polytope"; }
  double depth(std::span<const double> point) const override { return faces_.depth(point); }

  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override {
    Lanes violated = 0;
    vectorized([&] {
      for (std::size_t i = 0; i < faces_.bounds.size(); ++i) {
        Lanes slack = faces_.bounds[i];
        for (std::size_t j = 0; j < x.size(); ++j) slack = slack - faces_.row(i)[j] * target[j];
        violated += where(slack, 0, 1);
      }
      for (std::size_t j = 0; j < x.size(); ++j) x[j] = where(moving, target[j], x[j]);
    });
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (moving[lane] > 0 && violated[lane] > 0) project_lane_exactly(faces_, target, lane, x);
    }
  }

 private:
  Halfspaces faces_;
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
  return make_polytope(rows, rows.empty() ? std::vector<double>() : input["bounds"].numbers(rows.size()),
                       inner);
}

}  // namespace

SetPtr make_polytope(const std::vector<std::vector<double>>& rows, const std::vector<double>& bounds,
                     const std::optional<Ball>& inner) {
  if (rows.empty()) throw std::invalid_argument("the set is unbounded: it has no rows");
  const auto ragged = [&](const std::vector<double>& row) { return row.size() != rows[0].size(); };
  if (rows.size() != bounds.size() || std::any_of(rows.begin(), rows.end(), ragged)) {
    throw std::invalid_argument("rows must have one length, and one bound each");
  }
  Halfspaces faces{.dimension = rows[0].size()};
  for (std::size_t i = 0; i < rows.size(); ++i) faces.add(rows[i], bounds[i]);
  return std::make_shared<PolytopeSet>(std::move(faces), inner);
}

SetType polytope_type() {
  return {"polytope",
          "rows * x <= bounds",
          {{"rows", "a list of numbers per constraint"}, {"bounds", "a number per constraint"}},
          read_polytope};
}

}  // namespace nashlag
