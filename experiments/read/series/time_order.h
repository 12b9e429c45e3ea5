#pragma once

#include "experiments/read/series/row_times.h"

namespace nashlag {

// `readings` are the `times_of` the rows.

/// A warning if the rows seem to mix several series, such as zones; otherwise empty.
std::string doubt_about_mixing(const Layout& layout, const RowList& rows, std::span<const RowTimes> readings);

/// Puts the rows in the order of their times, if they have any. Throws `std::invalid_argument` if that order is
/// in doubt among the first `needed`.
void put_in_time_order(const Layout& layout, RowList& rows, std::span<const RowTimes> readings,
                       std::size_t needed);

}  // namespace nashlag
