// Which rows of the data a series takes. Faults of the file are `std::invalid_argument`s that name the row.
#pragma once

#include <vector>

#include "experiments/read/series/layout.h"
#include "nashlag/input.h"

namespace nashlag {

using RowList = std::vector<const SheetRow*>;

/// By the series' "where", "order", "skip" and "count", in turn. `doubt` gets a warning if the rows seem to mix
/// several series, such as zones, or if "where" passes over another spelling of its text.
RowList select_rows(const Layout& layout, const Input& series, std::string& doubt);

}  // namespace nashlag
