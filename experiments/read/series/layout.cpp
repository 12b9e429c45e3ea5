#include "experiments/read/series/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "experiments/read/series/cell_kind.h"
#include "experiments/read/series/header.h"
#include "experiments/read/series/written_number.h"

namespace nashlag {
namespace {

Layout layout_with(std::string_view text, char separator, const SheetKeys& keys) {
  Layout layout{parse_sheet(text, separator)};
  if (layout.sheet.rows.empty()) throw std::invalid_argument("it has no rows");
  layout.end = layout.sheet.rows.size();
  find_header(layout, keys);
  find_footer(layout);
  return layout;
}

bool has_column(std::string_view text, char separator, const SheetKeys& keys) {
  const Sheet sheet = parse_sheet(text, separator);
  return std::any_of(sheet.rows.begin(), sheet.rows.end(), [&](const SheetRow& row) {
    return keys.named ? column_headed(row, keys.heading).has_value()
                      : looks_like_number(row.cell(keys.position));
  });
}

/// Spaces part the columns, or nothing does, only if the column cannot be found otherwise.
char separator_for(std::string_view text, const SheetKeys& keys) {
  const char found = find_separator(text);
  if (found != ',' || has_column(text, found, keys)) return found;
  if (keys.named && has_column(text, kNoSeparator, keys)) return kNoSeparator;
  const std::vector<SheetRow> rows = parse_sheet(text, found).rows;
  const bool one_column = !rows.empty() && rows[rows.size() / 2].cells.size() == 1;
  // Of "12 ms" and "1.5 s", the numbers must not pass for a first column.
  const bool first = !keys.named && keys.position == 0;
  return one_column && !first && has_column(text, ' ', keys) ? ' ' : found;
}

std::string joined_cells(const SheetRow& row) {
  return row.cells.size() == 2 ? row.cells[0] + "," + row.cells[1] : std::string(row.text);
}

bool names_a_unit(const std::string& heading) {
  const auto sign = [](char c) {
    return c == '/' || c == '(' || c == '[' || c == '%' || c == '$' || c == '\xE2';
  };
  return heading.starts_with("in ") || std::any_of(heading.begin(), heading.end(), sign);
}

/// Whether the commas of a first column are inside its numbers. Refuses if they may or may not be.
bool commas_are_marks(const Layout& layout, const SheetKeys& keys) {
  const SheetRow* example = nullptr;
  bool ragged = false;
  for (const SheetRow& row : layout.data()) {
    if (!looks_like_number(row.cells[0])) continue;
    ragged = ragged || row.cells.size() == 1;
    if (row.cells.size() == 1) continue;
    const bool as_written =
        row.text.find('"') == std::string_view::npos && row.text.find(", ") == std::string_view::npos;
    if (!as_written || row.cells[1].empty() || !looks_like_number(joined_cells(row))) return false;
    if (example == nullptr) example = &row;
  }
  if (example == nullptr) return false;
  const SheetRow* header = layout.header_row();
  const bool two_headings = header != nullptr && header->filled() > 1;
  // "Preis, ct/kWh" is one heading. One who names a column has seen two, unless both signs say otherwise.
  const bool spaced = two_headings && header->text.find(", ") != std::string_view::npos;
  const bool unit = two_headings && names_a_unit(header->cells[1]);
  const bool two_columns = two_headings && !(keys.named ? spaced && unit : spaced || unit);
  if (!two_columns && (keys.mark == ',' || (keys.named && !two_headings))) return true;
  if (!ragged && keys.mark != ',' && (keys.mark == '.' || two_columns)) return false;
  example->reject(example->quoted() +
                  R"( is ambiguous: one number or two columns; add "separator": "none" or ",")");
}

/// Without a header to count the columns, "10:00 0,21" and "1 012" can each be cut in two places.
void refuse_doubtful_spaces(const Layout& layout, const SheetKeys& keys) {
  const std::span<const SheetRow> data = layout.data();
  const auto all = [&](const auto& test) {
    return !data.empty() && std::all_of(data.begin(), data.end(), test);
  };
  const SheetRow* header = layout.header_row();
  if (header != nullptr && (header->filled() > 1 || keys.named)) return;
  const auto cut_number = [](const SheetRow& row) {
    const std::size_t space = row.cells[0].rfind(' ');
    return row.cells.size() == 2 && space != std::string::npos &&
           read_written_number(row.cells[0].substr(space + 1) + "," + row.cells[1], ',');
  };
  if (layout.column == 1 && all(cut_number))
    data[0].reject(data[0].quoted() +
                   R"( is ambiguous: a space or a comma parts it; add "separator": " " or ",")");
  const auto spaced = [](const SheetRow& row) {
    return row.cells.size() == 1 && row.text.find('"') == std::string_view::npos &&
           row.cells[0].find(' ') != std::string::npos && looks_like_number(row.cells[0]);
  };
  if (all(spaced))
    data[0].reject(data[0].quoted() +
                   R"( is ambiguous: one number or two columns; add "separator": "none" or " ")");
}

}  // namespace

std::optional<std::size_t> column_headed(const SheetRow& header, const std::string& heading) {
  const std::string wanted = folded(heading);
  const auto matches = [&](const std::string& cell) {
    return cell.size() == wanted.size() && folded(cell) == wanted;
  };
  const auto found = std::find_if(header.cells.begin(), header.cells.end(), matches);
  if (found == header.cells.end()) return std::nullopt;
  if (std::any_of(found + 1, header.cells.end(), matches))
    header.reject("\"" + heading + "\" is ambiguous: it heads two columns; give the column's number instead");
  return found - header.cells.begin();
}

std::string Layout::across_remark() const {
  std::size_t widest = 0;
  std::size_t tall = 0;
  for (const SheetRow& row : sheet.rows) {
    const std::size_t numbers = std::count_if(row.cells.begin(), row.cells.end(), looks_like_number);
    // Rows that start with a time or a count are records, however wide.
    const bool labelled = kind_of(row.cells[0]) == CellKind::kText || sheet.rows.size() <= 2;
    if (labelled) widest = std::max(widest, numbers);
    tall += labelled && numbers > 0 ? 1 : 0;
  }
  if (widest < 3 || widest < tall) return {};
  return ". The numbers seem to run along the rows, but a series must be a column: transpose the table";
}

Layout find_layout(std::string_view text, const SheetKeys& keys) {
  Layout layout = layout_with(text, keys.separator != 0 ? keys.separator : separator_for(text, keys), keys);
  if (keys.separator == 0 && layout.sheet.separator == ',') {
    if (layout.column == 0 && commas_are_marks(layout, keys)) {
      // The header stays where it was found, even if its name was only a part of its row.
      const std::size_t line = layout.sheet.rows[layout.first].line;
      const std::size_t header = layout.header ? layout.header_row()->line : line - 1;
      layout = layout_with(text, kNoSeparator, {.header = header});
    }
    refuse_doubtful_spaces(layout, keys);
  }
  if (!keys.header && !keys.named) refuse_numeric_header(layout);
  return layout;
}

}  // namespace nashlag
