// The times of a sheet's rows.
#pragma once

#include "experiments/read/series/selection.h"

namespace nashlag {

inline constexpr double kHour = 3600;
inline constexpr double kDay = 24 * kHour;

struct RowTimes {
  std::vector<double> seconds;  ///< From the first row on, as far as each has a time.
  /// Whether they are dates, or a count such as Unix time. Times of day, or hours, may come round again.
  bool are_absolute;
};

/// One for each way to read them: 03/04/2031 may be in March or in April. Empty if the rows have no times.
std::vector<RowTimes> times_of(const Layout& layout, const RowList& rows);

}  // namespace nashlag
