// Which rows of the data a series takes. Faults of the file are `std::invalid_argument`s that name the row.
#pragma once

#include <vector>

#include "experiments/read/series/layout.h"
#include "nashlag/input.h"

namespace nashlag {

using RowList = std::vector<const SheetRow*>;

/// By the series' "where", "skip" and "count", in that order.
RowList select_rows(const Layout& layout, const Input& series);

/// A warning if the rows seem to interleave several series, such as zones; otherwise empty.
std::string interleaving_in(const Layout& layout, const RowList& rows);

}  // namespace nashlag
