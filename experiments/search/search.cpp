#include "experiments/search/search.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numbers>

#include "nashlag/lanes.h"

namespace nashlag {
namespace {

/// An axis without a limit still ends here, where products of its values stay finite.
constexpr double kFarthest = 1e100;

double with_digits(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

double rounded_on(const SearchAxis& axis, double value) {
  if (axis.scale == SearchAxis::kLog) return with_digits(value, 3);
  if (axis.scale == SearchAxis::kWhole) return std::round(with_digits(value, 3));
  const double grain = power_of_ten(std::floor(decimal_log(axis.unit / 100)));
  return with_digits(std::round(value / grain) * grain, 12) + 0.0;  // Never -0.
}

/// The decades by which a schedule's last value lies below its scale.
double decay_of(const SearchAxis& axis, const SearchPoint& point) {
  return (axis.exponent_axis ? point[*axis.exponent_axis] : axis.exponent) * decimal_log(axis.horizon);
}

double limit_of(const SearchAxis& axis, const SearchPoint& point, int side) {
  const double lowest = std::max(axis.low, axis.scale == SearchAxis::kLinear ? -kFarthest : 1 / kFarthest);
  if (side < 0) return lowest;
  if (std::isinf(axis.cap)) return std::min(axis.high, kFarthest);
  // A little more, so that the rounded scale still reaches the cap.
  return std::clamp(with_digits(1.005 * axis.cap * power_of_ten(decay_of(axis, point)), 3), lowest, axis.high);
}

}  // namespace

double decimal_log(double x) { return log(Lanes(x))[0] / std::numbers::ln10; }
double power_of_ten(double x) { return exp(Lanes(std::clamp(x, -300.0, 300.0) * std::numbers::ln10))[0]; }

Position Search::position_of(const SearchPoint& point) const {
  Position position(axes.size());
  for (std::size_t a = 0; a < axes.size(); ++a) {
    position[a] = axes[a].scale == SearchAxis::kLinear ? point[a] / axes[a].unit
                                                       : decimal_log(point[a]) - decay_of(axes[a], point);
  }
  return position;
}

SearchPoint Search::point_at(const Position& position) const {
  SearchPoint point(axes.size());
  // Backwards, since an exponent follows its scale.
  for (std::size_t a = axes.size(); a-- > 0;) {
    const SearchAxis& axis = axes[a];
    const double value = axis.scale == SearchAxis::kLinear ? position[a] * axis.unit
                                                           : power_of_ten(position[a] + decay_of(axis, point));
    point[a] = std::clamp(rounded_on(axis, value), limit_of(axis, point, -1), limit_of(axis, point, 1));
  }
  return point;
}

bool Search::is_at_limit(const SearchPoint& point, std::size_t axis, int side) const {
  return side * point[axis] >= side * limit_of(axes[axis], point, side);
}

bool Search::is_on_edge(const SearchPoint& point, std::size_t axis, int side) const {
  const auto is_further = [&](const SearchPoint& other) { return side * other[axis] > side * point[axis]; };
  return std::ranges::none_of(points, is_further) && !is_at_limit(point, axis, side);
}

}  // namespace nashlag
