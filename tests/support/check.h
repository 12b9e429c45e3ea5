// Catch2 2 or 3, and the comparisons that the tests share.
#pragma once

#if __has_include(<catch2/catch.hpp>)
#include <catch2/catch.hpp>
#else
#include <catch2/catch_all.hpp>
#endif

#include <fmt/format.h>

#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace nashlag::test {

using Numbers = std::vector<double>;

/// Infinite for unequal lengths or a NaN.
inline double largest_gap(const Numbers& a, const Numbers& b) {
  double gap = a.size() == b.size() ? 0 : HUGE_VAL;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    gap = std::max(gap, std::isnan(a[i] - b[i]) ? HUGE_VAL : std::abs(a[i] - b[i]));
  }
  return gap;
}

inline void check_holds(const std::string& text, const std::vector<std::string>& parts) {
  for (const std::string& part : parts) {
    CAPTURE(text.substr(0, 2000), part);
    CHECK(text.find(part) != std::string::npos);
  }
}

/// The message of the `Fault` that `action` throws; empty if it throws none.
template <class Fault, class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const Fault& fault) {
    return fault.what();
  }
  return {};
}

}  // namespace nashlag::test
