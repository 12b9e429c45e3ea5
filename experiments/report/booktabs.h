#pragma once

#include "experiments/report/table.h"

namespace nashlag {

/// A file with one `tabular`, no wider than the line that it is put on. Its caption stands above it as a
/// comment.
std::string as_booktabs(const CaptionedTable& shown);

}  // namespace nashlag
