// A file each.
#pragma once

#include "experiments/findings/lab.h"
#include "experiments/report/cell_plots.h"

namespace nashlag {

Section paper_section(const Lab& lab);
Section exponent_section(const Lab& lab);
Section fair_section(const Lab& lab);

Section published_section(const Lab& lab);
Section league_section(const Lab& lab);
Section tracking_section(const Lab& lab);
Section heterogeneous_section(const Lab& lab);
Section monotone_section(const Lab& lab);
Section robustness_section(const Lab& lab);

/// How far two distances may differ and still count as alike.
inline constexpr double kAlike = 1.5;
/// A curve counts as converging if its exponent is below minus this, and as growing if it is above it.
inline constexpr double kFlatExponent = 0.05;

/// A panel for each setting, with a curve for each method.
Figure judged_curves(const Tuned& tuned, const std::string& name, Metric metric);

}  // namespace nashlag
