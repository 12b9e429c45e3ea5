// Where a series stands in its sheet: under which titles and header, and above which footer.
#pragma once

#include <optional>
#include <span>

#include "experiments/read/series/sheet.h"

namespace nashlag {

/// What the user has said of the file.
struct SheetKeys {
  bool named = false;  ///< Whether the column is given by `heading`, or by `position`.
  std::string heading = {};
  std::size_t position = 0;
  char separator = 0;                      ///< 0 to have it found, as for `mark`.
  char mark = 0;                           ///< The decimal one.
  std::optional<std::size_t> header = {};  ///< Its line, or 0 for none.
};

struct Layout {
  Sheet sheet;
  std::size_t column = 0;
  std::optional<std::size_t> header = {};  ///< Like the next two, a position in `sheet.rows`.
  std::size_t first = 0;
  std::size_t end = 0;

  /// Null if there is none.
  const SheetRow* header_row() const { return header ? &sheet.rows[*header] : nullptr; }
  std::span<const SheetRow> data() const { return std::span(sheet.rows).subspan(first, end - first); }
  /// A further sentence if the numbers seem to run along the rows; otherwise empty.
  std::string across_remark() const;
};

/// Throws a `std::invalid_argument` that names the row, and the key that settles it, where the file can be read
/// in two ways. The layout refers to `text`.
Layout find_layout(std::string_view text, const SheetKeys& keys);

/// The column with that heading, in any letter case. Throws if there are two.
std::optional<std::size_t> column_headed(const SheetRow& header, const std::string& heading);

}  // namespace nashlag
