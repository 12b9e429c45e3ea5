// The top and the bottom of a table. Faults are `std::invalid_argument`s that name the row.
#pragma once

#include "experiments/read/series/layout.h"

namespace nashlag {

/// Sets the column, the header and the first row of data.
void find_header(Layout& layout, const SheetKeys& keys);

/// Refuses a first row of numbers that may be headings, such as years or pandas' 0, 1, 2.
void refuse_numeric_header(const Layout& layout);

/// Sets the end of the data.
void find_footer(Layout& layout);

}  // namespace nashlag
