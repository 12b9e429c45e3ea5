#pragma once

#include <string>

#include "core/sets/affine_hull.h"

namespace nashlag {

/// A set with equalities. Its inner ball and its boundary are those within its hull.
class EqualitySet : public Set {
 public:
  const AffineHull* hull() const final { return &hull_; }
  double depth(std::span<const double> point) const final;

 protected:
  explicit EqualitySet(AffineHull hull) : hull_(std::move(hull)) {}

  /// Of a point of the hull.
  virtual double depth_within(std::span<const double> point) const = 0;
  /// Takes `inner`, or else the largest ball around `centre`. Throws if that is no wider than rounding.
  void choose_inner_ball(const std::optional<Ball>& inner, std::vector<double> centre);

 private:
  AffineHull hull_;
};

inline constexpr const char* kMissesHull = "the set is empty: no point within its bounds meets its equalities";

/// A box whose hull has at most one tie, such as a fixed total. `type` is "polytope" or "simplex".
SetPtr make_budget(std::vector<double> lower, std::vector<double> upper, AffineHull hull, std::string_view type,
                   const std::optional<Ball>& inner);

/// The "equalities" of a set in a file.
Equalities read_equalities(const Input& input, std::size_t dimension);
inline Key equalities_key() { return {"equalities", R"({"rows", "values"}, for rows * x = values)", "none"}; }

}  // namespace nashlag
