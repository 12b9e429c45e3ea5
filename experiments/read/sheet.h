// A CSV file as people save them, cut into cells.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

struct SheetRow {
  std::size_t line;                ///< In the file, from 1.
  std::vector<std::string> cells;  ///< Unquoted and trimmed.
};

struct Sheet {
  char separator;
  std::vector<SheetRow> rows;  ///< Without the empty ones.
};

/// Finds the separator unless it is given. Throws `std::invalid_argument` for a quote that never closes.
Sheet parse_sheet(std::string_view text, char separator = 0);

}  // namespace nashlag
