// Figures that others have published, and ours for the same setting.
#pragma once

#include <array>
#include <string_view>

#include "experiments/findings/lab.h"

namespace nashlag {

/// Murphy, Sherali and Soyster's five firms, as listed in TOMLAB's test problems.
inline constexpr std::array kFiveFirms = {36.932511, 41.818141, 43.706578, 42.659240, 39.178952};

/// Of |x - x*| / (1 + |x*|) over some trials.
struct TrialErrors {
  double mean;
  double deviation;
  double trials;
};

struct CournotRow {
  std::string_view method;
  std::size_t firms;
  TrialErrors errors;
};

/// Read off the figures in the repository of Ba, Lin, Zhang and Zhou.
inline constexpr std::array<CournotRow, 4> kCournotTable = {{{"barrier", 10, {0.0121, 0.0028, 10}},
                                                             {"barrier", 20, {0.0211, 0.0042, 10}},
                                                             {"gold", 10, {0.362, 0.066, 10}},
                                                             {"gold", 20, {0.370, 0.033, 10}}}};

/// As in their experiment, each trial draws new costs.
TrialErrors cournot_errors(const Lab& lab, const CournotRow& row, std::size_t trials);

/// Ours less theirs. The interval is Student's for their 10 trials, which hold nearly all the error.
Estimate mean_difference(const TrialErrors& ours, const TrialErrors& theirs);

}  // namespace nashlag
