// What a study can rank by, or make a claim about: one number for each run.
#pragma once

#include "experiments/plan/plan.h"
#include "nashlag/input.h"

namespace nashlag {

// The series that summaries and reports know by name.
inline constexpr std::string_view kDistance = "distance";
inline constexpr std::string_view kBaseDistance = "base_distance";
inline constexpr std::string_view kAverageDistance = "average_distance";
inline constexpr std::string_view kNaturalResidual = "residual";
inline constexpr std::string_view kNashGap = "nash_gap";

struct Measure {
  enum Kind {
    kFinal,
    kExponent,
    kOverFirst,
    kAtEqualQueries,
    kSoftDistance,
    kIterationsTo,
    kQueriesTo,
    kOfRun
  };

  std::string name = "distance";
  Kind kind = kFinal;
  std::string series = "distance";  ///< The one that it is read from.
  double target = 0;
  bool is_signed = false;  ///< Whether it may well be negative, so that it is compared by differences.

  bool can_be_negative() const { return is_signed || kind == kExponent; }
  bool counts_to_target() const { return kind == kIterationsTo || kind == kQueriesTo; }
};

/// Every name that `read_measure` takes.
std::vector<Measure> all_measures(const Plan& plan);

/// The name without an ending such as "_exponent", which makes a number from a curve.
std::string_view series_named(std::string_view measure);

Measure read_measure(const Input& name, const Plan& plan);

}  // namespace nashlag
