#pragma once

#include "experiments/read/series/selection.h"

namespace nashlag {

/// Puts the rows in the order of their times, if they have any. Throws `std::invalid_argument` if that order is
/// in doubt among the first `needed`. Returns a warning if they seem to mix several series, such as zones.
std::string put_in_time_order(const Layout& layout, RowList& rows, std::size_t needed);

}  // namespace nashlag
