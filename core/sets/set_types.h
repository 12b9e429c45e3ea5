#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "nashlag/sets.h"

namespace nashlag {

inline constexpr std::size_t kMaxSetDimension = 1000;

struct SetType {
  std::string name;
  std::string summary;
  std::vector<Key> keys;
  std::function<SetPtr(const Input&, const std::optional<Ball>&)> make;
};

const std::vector<SetType>& set_types();

SetType box_type();
SetType ball_type();
SetType simplex_type();
SetType polytope_type();

/// Calls `make` with the inner ball that `input` gives, if any. A fault of the set is reported for `owner`.
SetPtr make_set_of(const std::string& owner, const Input& input,
                   const std::function<SetPtr(const std::optional<Ball>&)>& make);

/// A number for each coordinate of a set, up to `kMaxSetDimension`.
std::vector<double> read_coordinates(const Input& list);

SetPtr read_set(const Input& input, const std::string& owner);

/// How large the numbers in the ball are. Allowances for rounding are shares of it, whatever the units.
double magnitude_of(const Ball& ball);
/// Up to rounding.
bool holds_point(const Set& set, std::span<const double> point);

}  // namespace nashlag
