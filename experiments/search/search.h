// The search for one method's best numbers in one setting. It knows no game and no method, only axes.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace nashlag {

/// A value for each axis, as a study would give it.
using SearchPoint = std::vector<double>;
/// The same on the scales of the search, on which a move by 1 is a large one: a factor of 10, for example.
using Position = std::vector<double>;

struct SearchAxis {
  enum Scale { kLog, kLinear, kWhole };  ///< The last is logarithmic too.

  std::string field;  ///< Its column in cells.csv.
  Scale scale = kLog;
  /// The hard limits. Infinite where there is none, or 0 below a logarithmic axis.
  double low = 0;
  double high = HUGE_VAL;
  bool declared = false;  ///< By the method itself, and not only by the study.
  double start = 1;
  double unit = 1;  ///< Of a linear axis: the change that counts as a move by 1.

  // The scale of a schedule is searched by the schedule's last value, which then stays as the exponent moves.
  double horizon = 1;  ///< The last iteration plus the offset.
  double exponent = 0;
  std::optional<std::size_t> exponent_axis = {};  ///< If the exponent is searched too.
  double cap =
      HUGE_VAL;  ///< A schedule whose last value reaches this is constant, so its scale can rise no further.
};

struct Search {
  std::size_t entry;    ///< Of "methods".
  std::size_t variant;  ///< Counts the entry's searches.
  std::vector<SearchAxis> axes = {};
  std::vector<std::string> held = {};    ///< The fields that the method declares, but the study has fixed.
  std::vector<SearchPoint> points = {};  ///< In the order in which they were tried. They are not stored.

  Position position_of(const SearchPoint& point) const;
  /// Rounded to a few digits, and within the hard limits.
  SearchPoint point_at(const Position& position) const;
  /// `side` is -1 for the lower limit, and 1 for the upper.
  bool is_at_limit(const SearchPoint& point, std::size_t axis, int side) const;
  /// Whether no point that was tried lies further to that side, although one could.
  bool is_on_edge(const SearchPoint& point, std::size_t axis, int side) const;
};

// With the same bits on every processor, since the next points follow from them.
double decimal_log(double x);
double power_of_ten(double x);

}  // namespace nashlag
