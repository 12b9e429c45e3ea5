#include "core/sets/halfspaces.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/random/streams.h"

namespace nashlag {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
/// A face depends on the active ones if less than this of its unit normal is outside their span.
constexpr double kDependent = 1e-13;
/// A dependent face may be missed by this share, through rounding in nearly parallel ones, before the set is
/// empty.
constexpr double kRounding = 1e-11;

double dot(std::span<const double> a, const double* b) {
  return std::inner_product(a.begin(), a.end(), b, 0.0);
}

/// The active normals are kept as Q R. The point is rebuilt from that after each step instead of being moved,
/// so its error across the active faces does not grow with the distance of the target.
class DualActiveSet {
 public:
  bool project(const Halfspaces& set, std::span<double> point) {
    start(set, point);
    for (std::size_t steps = 50 * (set.bounds.size() + n_); steps > 0; --steps) {
      const std::size_t face = most_violated();
      if (face == set.bounds.size()) return std::isfinite(dot(x_, x_.data()));
      if (!enforce(face)) return false;
    }
    return false;
  }

 private:
  double* q_column(std::size_t j) { return &q_[j * n_]; }
  double& r(std::size_t i, std::size_t j) { return r_[j * n_ + i]; }

  void start(const Halfspaces& set, std::span<double> point) {
    set_ = &set;
    n_ = set.dimension;
    x_ = point;
    target_.assign(point.begin(), point.end());
    q_.assign(n_ * n_, 0);
    for (std::size_t j = 0; j < n_; ++j) q_column(j)[j] = 1;
    r_.resize(n_ * n_);
    normal_.resize(n_);
    shift_.resize(n_);
    active_.clear();
    multipliers_.clear();
    settled_.assign(set.bounds.size(), 0);
  }

  double excess(std::size_t face) const { return dot(x_, set_->row(face).data()) - set_->bounds[face]; }

  double magnitude() const {
    return std::accumulate(x_.begin(), x_.end(), 0.0, [](double sum, double x) { return sum + std::abs(x); });
  }

  std::size_t most_violated() const {
    std::size_t worst = set_->bounds.size();
    double largest = kViolation * magnitude();
    for (std::size_t face = 0; face < set_->bounds.size(); ++face) {
      if (settled_[face] != 0) continue;
      const double amount = excess(face);
      if (amount > largest) {
        largest = amount;
        worst = face;
      }
    }
    return worst;
  }

  /// Makes `face` active, first dropping the faces whose multipliers would turn negative.
  bool enforce(std::size_t face) {
    double multiplier = 0;
    double missing = excess(face);
    while (true) {
      const double free = decompose(face);
      const double full = free > kDependent * kDependent ? missing / free : kNever;
      const auto [partial, blocker] = first_to_leave();
      if (full == kNever && multiplier == 0 &&
          missing <= kRounding * (magnitude() + std::abs(set_->bounds[face]))) {
        settled_[face] = 1;
        return true;
      }
      const double length = std::min(full, partial);
      if (!(length < kNever)) return false;
      for (std::size_t a = 0; a < active_.size(); ++a) {
        multipliers_[a] = std::max(multipliers_[a] - length * shift_[a], 0.0);
      }
      multiplier += length;
      if (full <= partial) break;
      missing -= length * free;
      drop(blocker);
    }
    append(face, multiplier);
    rebuild_point();
    return true;
  }

  /// Writes the face's normal in the basis Q, and as a sum of active normals. Returns the squared remainder.
  double decompose(std::size_t face) {
    const std::size_t count = active_.size();
    for (std::size_t j = 0; j < n_; ++j) normal_[j] = dot(set_->row(face), q_column(j));
    for (std::size_t i = count; i-- > 0;) {
      double sum = normal_[i];
      for (std::size_t j = i + 1; j < count; ++j) sum -= r(i, j) * shift_[j];
      shift_[i] = sum / r(i, i);
    }
    return dot(std::span(normal_).subspan(count), normal_.data() + count);
  }

  std::pair<double, std::size_t> first_to_leave() const {
    std::pair<double, std::size_t> first = {kNever, 0};
    for (std::size_t a = 0; a < active_.size(); ++a) {
      if (shift_[a] > kDependent) first = std::min(first, {multipliers_[a] / shift_[a], a});
    }
    return first;
  }

  /// Turns columns i and i + 1 of Q so that (a, b) becomes (length, 0). Returns the cosine and sine.
  std::pair<double, double> rotate(std::size_t i, double& a, double& b) {
    const double length = std::sqrt(a * a + b * b);
    if (b == 0 || length < 1e-150) return {1, 0};
    const double c = a / length;
    const double s = b / length;
    a = length;
    b = 0;
    double* left = q_column(i);
    double* right = q_column(i + 1);
    for (std::size_t t = 0; t < n_; ++t) {
      const double turned = c * left[t] + s * right[t];
      right[t] = c * right[t] - s * left[t];
      left[t] = turned;
    }
    return {c, s};
  }

  void append(std::size_t face, double multiplier) {
    const std::size_t count = active_.size();
    for (std::size_t j = n_ - 1; j > count; --j) rotate(j - 1, normal_[j - 1], normal_[j]);
    std::copy_n(normal_.begin(), count + 1, &r(0, count));
    active_.push_back(face);
    multipliers_.push_back(multiplier);
    settled_[face] = 1;
  }

  void drop(std::size_t position) {
    active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(position));
    multipliers_.erase(multipliers_.begin() + static_cast<std::ptrdiff_t>(position));
    std::fill(settled_.begin(), settled_.end(), 0);
    for (const std::size_t face : active_) settled_[face] = 1;
    const std::size_t count = active_.size();
    for (std::size_t j = position; j < count; ++j) std::copy_n(&r(0, j + 1), j + 2, &r(0, j));
    for (std::size_t i = position; i < count; ++i) {
      const auto [c, s] = rotate(i, r(i, i), r(i + 1, i));
      for (std::size_t j = i + 1; j < count; ++j) {
        const double turned = c * r(i, j) + s * r(i + 1, j);
        r(i + 1, j) = c * r(i + 1, j) - s * r(i, j);
        r(i, j) = turned;
      }
    }
  }

  /// Across the active faces the point follows from their bounds, and along them from the target.
  void rebuild_point() {
    std::fill(x_.begin(), x_.end(), 0);
    for (std::size_t j = 0; j < n_; ++j) {
      shift_[j] = j < active_.size()
                      ? (set_->bounds[active_[j]] - dot(std::span(shift_).first(j), &r(0, j))) / r(j, j)
                      : dot(target_, q_column(j));
      for (std::size_t t = 0; t < n_; ++t) x_[t] += shift_[j] * q_column(j)[t];
    }
  }

  const Halfspaces* set_ = nullptr;
  std::size_t n_ = 0;
  std::span<double> x_;
  std::vector<double> target_, q_, r_, normal_, shift_, multipliers_;
  std::vector<std::size_t> active_;
  std::vector<char> settled_;
};

}  // namespace

void Halfspaces::add(std::span<const double> row, double bound) {
  double largest = 0;
  for (const double entry : row) largest = std::max(largest, std::abs(entry));
  if (largest == 0) {
    if (bound < 0) throw std::invalid_argument("the set is empty: a row of zeros has a negative bound");
    return;
  }
  double squares = 0;
  for (const double entry : row) squares += (entry / largest) * (entry / largest);
  for (const double entry : row) rows.push_back(entry / largest / std::sqrt(squares));
  bounds.push_back(bound / largest / std::sqrt(squares));
}

double Halfspaces::depth(std::span<const double> point) const {
  double least = kNever;
  for (std::size_t i = 0; i < bounds.size(); ++i)
    least = std::min(least, bounds[i] - dot(point, row(i).data()));
  return least;
}

std::vector<double> wander(const Halfspaces& set, std::vector<double> point, Sequence& random) {
  std::vector<double> room = set.bounds;
  for (std::size_t i = 0; i < room.size(); ++i) room[i] -= dot(point, set.row(i).data());
  for (std::size_t turn = 0; turn < Set::kRandomSweeps * point.size(); ++turn) {
    const std::size_t j = turn % point.size();
    double back = -kNever;
    double ahead = kNever;
    for (std::size_t i = 0; i < room.size(); ++i) {
      if (set.row(i)[j] > 0) ahead = std::min(ahead, room[i] / set.row(i)[j]);
      if (set.row(i)[j] < 0) back = std::max(back, room[i] / set.row(i)[j]);
    }
    const double move = random.uniform(back, ahead);
    point[j] += move;
    for (std::size_t i = 0; i < room.size(); ++i) room[i] -= move * set.row(i)[j];
  }
  return point;
}

bool project_exactly(const Halfspaces& set, std::span<double> point) {
  thread_local DualActiveSet solver;
  return solver.project(set, point);
}

void project_lane_exactly(const Halfspaces& set, ConstLaneSpan target, std::size_t lane, LaneSpan x) {
  thread_local std::vector<double> point;
  point.resize(set.dimension);
  for (std::size_t j = 0; j < point.size(); ++j) point[j] = target[j][lane];
  const bool found = project_exactly(set, point);
  for (std::size_t j = 0; j < point.size(); ++j) x[j][lane] = found ? point[j] : std::nan("");
}

}  // namespace nashlag
