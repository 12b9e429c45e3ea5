// A CSV file as people save them, cut into cells.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

/// Stands for the separator of a file with one column.
inline constexpr char kNoSeparator = '\n';

struct SheetRow {
  std::size_t line;                ///< In the file, from 1.
  std::vector<std::string> cells;  ///< Unquoted and trimmed.
  std::string_view text;           ///< As written; it refers to the text that was parsed.

  /// Empty beyond the row's end.
  const std::string& cell(std::size_t column) const;
  /// The cells up to the last that is not empty.
  std::size_t filled() const;
  /// Its start, in quotes, for a message.
  std::string quoted() const;
  /// Throws a `std::invalid_argument` that names the row.
  [[noreturn]] void reject(const std::string& why) const;
};

struct Sheet {
  char separator;
  /// Without the empty ones. A lone "" is not empty: it is how one column shows a missing value.
  std::vector<SheetRow> rows;
};

/// The separator ' ' stands for any run of spaces and tabs. Throws `std::invalid_argument` for a quote that
/// never closes.
Sheet parse_sheet(std::string_view text, char separator);

/// A tab, a semicolon, a bar or a comma.
char find_separator(std::string_view text);

}  // namespace nashlag
