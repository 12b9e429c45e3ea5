// Between one run's plain numbers and its lane of a batch.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "nashlag/lanes.h"

namespace nashlag {

inline void read_lane(ConstLaneSpan from, std::size_t lane, double* to) {
#pragma GCC unroll 4
  for (std::size_t j = 0; j < from.size(); ++j) to[j] = from[j][lane];
}

inline void write_lane(const double* from, std::size_t lane, LaneSpan to) {
#pragma GCC unroll 4
  for (std::size_t j = 0; j < to.size(); ++j) to[j][lane] = from[j];
}

inline std::vector<double> lane_of(ConstLaneSpan from, std::size_t lane) {
  std::vector<double> values(from.size());
  read_lane(from, lane, values.data());
  return values;
}

inline Lanes sum_of(ConstLaneSpan x) {
  Lanes sum = 0;
  for (const Lanes& term : x) sum += term;
  return sum;
}

/// NaN stays NaN.
template <class Bound>
Lanes clipped(const Lanes& value, const Bound& low, const Bound& high) {
  const Lanes raised = where(low - value, low, value);
  return where(raised - high, high, raised);
}

/// Assigning `Lanes` moves narrow pieces, which a wide read that follows must wait for. This moves wide ones.
inline void copy(const Lanes& from, Lanes& to) { to = detail::formula(std::identity(), detail::reader(from)); }

inline void fill(double value, Lanes& to) {
  to = detail::formula([value](double) { return value; }, detail::reader(to));
}

/// `b` if either is NaN.
template <LaneFormula A, detail::Operand B>
auto larger(const A& a, const B& b) {
  return detail::formula([](double x, double y) { return x > y ? x : y; }, detail::reader(a),
                         detail::reader(b));
}

inline Lanes magnitude_of(const Lanes& x) { return where(x, x, 0 - x); }

inline Lanes nearest_whole(const Lanes& x) { return (x + 0x1.8p52) - 0x1.8p52; }

inline Lanes dot(ConstLaneSpan a, ConstLaneSpan b) {
  Lanes sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] * b[j];
  return sum;
}

inline double sum_of_lanes(const Lanes& x) { return std::accumulate(x.data(), x.data() + kLanes, 0.0); }

/// 1 in the first lanes, and 0 in the rest.
inline Lanes first_lanes(std::size_t count) {
  Lanes mask = 0;
  std::fill_n(mask.data(), count, 1);
  return mask;
}

/// Asks for memory that will be read soon.
inline void prefetch(const void* first, std::size_t bytes) {
  const auto* const start = static_cast<const char*>(first);
  for (std::size_t at = 0; at < bytes; at += 64) __builtin_prefetch(start + at, 0, 2);
  __builtin_prefetch(start + bytes - 1, 0, 2);
}

inline bool any_positive(const Lanes& values) {
  return std::any_of(values.data(), values.data() + kLanes, [](double value) { return value > 0; });
}

inline LaneVector in_every_lane(std::span<const double> values) { return {values.begin(), values.end()}; }

inline LaneVector zero_lanes(std::size_t count) { return LaneVector(count, Lanes(0)); }

}  // namespace nashlag
