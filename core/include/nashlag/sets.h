// Public. The compact convex sets that players choose from.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "nashlag/input.h"
#include "nashlag/lanes.h"

namespace nashlag {

struct Ball {
  std::vector<double> centre;  ///< p in the paper.
  double radius = 0;           ///< r in the paper.
};

/// rows * x = values.
struct Equalities {
  std::vector<std::vector<double>> rows;
  std::vector<double> values;
};

/// Not public.
struct BoundingBox {
  std::vector<double> lower;
  std::vector<double> upper;
};

class AffineHull;
class Sequence;

/// Made by the functions below; not meant to be derived from outside the library.
class Set {
 public:
  virtual ~Set() = default;

  std::size_t dimension() const { return inner_ball_.centre.size(); }
  /// The dimension, less one for each independent equality: n in the paper.
  std::size_t intrinsic_dimension() const;
  /// Another name for it.
  std::size_t freedom() const { return intrinsic_dimension(); }
  /// The ball inside the set that keeps perturbed actions feasible. It meets the set's equalities.
  const Ball& inner_ball() const { return inner_ball_; }

  /// "box", "ball", "simplex" or "polytope". A box with equalities is a polytope.
  virtual std::string_view type() const = 0;
  /// The distance from `point` to the boundary; negative outside.
  virtual double depth(std::span<const double> point) const = 0;
  /// Sets `x` to the exact Euclidean projection of `target` in the lanes where `moving` is positive.
  virtual void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const = 0;

  // Not public.
  /// Null without equalities.
  virtual const AffineHull* hull() const { return nullptr; }
  /// The smallest box around it, up to rounding. It is worked out when it is first asked for.
  const BoundingBox& bounding_box() const;
  /// Strictly inside, and uniform or nearly so; by default, in the inner ball.
  virtual std::vector<double> random_point(Sequence& random) const;
  /// How often a random walk moves each coordinate.
  static constexpr std::size_t kRandomSweeps = 24;

 protected:
  /// Throws `std::invalid_argument` unless the ball lies inside the set.
  void set_inner_ball(Ball ball, std::size_t dimension);

 private:
  Ball inner_ball_;
  mutable std::once_flag bounded_;
  mutable BoundingBox bounding_box_;
};

using SetPtr = std::shared_ptr<const Set>;

// Each throws `std::invalid_argument` for a set that is empty, unbounded or without interior. Without `inner`,
// the inner ball is a largest one: of those, the one nearest to the midpoint of the set's bounding box.
SetPtr make_box(std::vector<double> lower, std::vector<double> upper, const std::optional<Ball>& inner = {});
SetPtr make_ball(Ball ball, const std::optional<Ball>& inner = {});
/// x >= 0 with sum at most 1.
SetPtr make_simplex(std::size_t dimension, const std::optional<Ball>& inner = {});
/// rows * x <= bounds.
SetPtr make_polytope(const std::vector<std::vector<double>>& rows, const std::vector<double>& bounds,
                     const std::optional<Ball>& inner = {});

// The same with equalities, which may be redundant but not contradictory. Only within them is an interior
// needed.
/// A coordinate whose bounds are equal counts as one more equality.
SetPtr make_flat_box(std::vector<double> lower, std::vector<double> upper, Equalities equalities,
                     const std::optional<Ball>& inner = {});
/// x >= 0 with sum exactly `total`.
SetPtr make_flat_simplex(std::size_t dimension, double total, const std::optional<Ball>& inner = {});
SetPtr make_flat_polytope(const std::vector<std::vector<double>>& rows, const std::vector<double>& bounds,
                          const Equalities& equalities, const std::optional<Ball>& inner = {});

/// Reads a list of sets, one per player, in the format of game files.
std::vector<SetPtr> read_sets(const Input& list);

}  // namespace nashlag
