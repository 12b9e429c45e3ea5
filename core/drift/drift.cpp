#include "core/drift/drift.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <utility>

#include "core/formula/elementary.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

using Rows = std::vector<std::vector<double>>;

/// As between two mirrors, however far it has gone.
double reflected(double value, double lower, double upper) {
  const double width = upper - lower;
  if (width == 0) return lower;
  const double phase = std::fmod(std::abs(value - lower), 2 * width);
  return std::clamp(lower + std::min(phase, 2 * width - phase), lower, upper);
}

Rows extreme_rows(const Rows& rows) {
  std::set<std::size_t> kept;
  for (std::size_t j = 0; j < rows[0].size(); ++j) {
    const auto [least, greatest] =
        std::ranges::minmax_element(rows, {}, [j](const auto& row) { return row[j]; });
    kept.insert(
        {static_cast<std::size_t>(least - rows.begin()), static_cast<std::size_t>(greatest - rows.begin())});
  }
  Rows extremes;
  for (const std::size_t r : kept) {
    if (std::ranges::count(extremes, rows[r]) == 0) extremes.push_back(rows[r]);
  }
  return extremes;
}

}  // namespace

Rows Drift::extremes() const {
  if (type == kSteps || type == kLinear) return extreme_rows(rows);
  Rows ends(2, rows[0]);
  for (std::size_t j = 0; j < size(); ++j) {
    if (type == kWalk && rows[kDeviation][j] == 0) continue;
    ends[0][j] = type == kSine ? rows[kMean][j] - rows[kAmplitude][j] : rows[kLower][j];
    ends[1][j] = type == kSine ? rows[kMean][j] + rows[kAmplitude][j] : rows[kUpper][j];
  }
  return extreme_rows(ends);
}

double Drift::cycle() const {
  return type == kSine ? period : type == kSteps ? period * static_cast<double>(rows.size()) : HUGE_VAL;
}

DriftPath::DriftPath(std::span<const Drift> drifts, const Seeds& seeds, std::uint32_t iterations)
    : seeds_(seeds), drifts_(drifts), last_(iterations), sines_(drifts.size()) {
  for (const Drift& drift : drifts) values_.insert(values_.end(), drift.rows[0].begin(), drift.rows[0].end());
  normals_ = values_;
  advance_to(1);
}

double DriftPath::sine_at(double period, Sines& sines) const {
  if (sines.first == 0 || k_ - sines.first >= kLanes) {
    sines.first = k_;
    vectorized([&] {
      for (std::size_t j = 0; j < kLanes; ++j) {
        const double turns = (k_ + static_cast<double>(j)) / period;
        sines.values[j] = 2 * std::numbers::pi * (turns - std::floor(turns));
      }
    });
    sines.values = formula::sine_of(sines.values, 0);
  }
  return sines.values[k_ - sines.first];
}

void DriftPath::walk(const Drift& drift, std::size_t first, LaneSpan values) {
  const LaneSpan normals = LaneSpan(normals_).first(values.size());
  draw_normals(seeds_, first, k_, kDriftQuery, normals);
  vectorized([&] {
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double lower = drift.rows[Drift::kLower][j];
      const double upper = drift.rows[Drift::kUpper][j];
      Lanes& value = values[j] += drift.rows[Drift::kDeviation][j] * normals[j];
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        if (value[lane] < lower || value[lane] > upper) value[lane] = reflected(value[lane], lower, upper);
      }
    }
  });
}

bool DriftPath::advance_to(std::uint32_t k) {
  const std::uint32_t before = std::exchange(k_, k);
  if (k == before) return false;
  bool changed = false;
  std::size_t first = 0;
  for (std::size_t d = 0; d < drifts_.size(); first += drifts_[d++].size()) {
    const Drift& drift = drifts_[d];
    const LaneSpan values = LaneSpan(values_).subspan(first, drift.size());
    const auto set = [&](const auto& value_of) {
      vectorized([&] {
        for (std::size_t j = 0; j < values.size(); ++j) fill(value_of(j), values[j]);
      });
    };
    const Rows& rows = drift.rows;
    if (drift.type == Drift::kSteps) {
      const auto every = static_cast<std::uint32_t>(drift.period);
      if (k == before + 1 && before % every != 0) continue;
      set([&row = rows[(k - 1) / every % rows.size()]](std::size_t j) { return row[j]; });
    } else if (drift.type == Drift::kLinear) {
      const double share = k == 1 ? 0 : (k - 1) / (last_ - 1);
      set([&](std::size_t j) {
        return rows[Drift::kFrom][j] + (rows[Drift::kTo][j] - rows[Drift::kFrom][j]) * share;
      });
    } else if (drift.type == Drift::kSine) {
      const double sine = sine_at(drift.period, sines_[d]);
      set([&](std::size_t j) { return rows[Drift::kMean][j] + rows[Drift::kAmplitude][j] * sine; });
    } else if (k > 1) {
      walk(drift, first, values);
    }
    changed = true;
  }
  return changed;
}

}  // namespace nashlag
