#include "experiments/read/series/header.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "core/input/value.h"
#include "experiments/read/series/cell_kind.h"
#include "experiments/read/series/written_number.h"

namespace nashlag {
namespace {

[[noreturn]] void doubt_header(const Layout& layout, std::size_t at) {
  const SheetRow& row = layout.sheet.rows[at];
  row.reject(fmt::format(
      R"({} is ambiguous: a header or data; add "header": {} if it is the header, or "header": {} if it is data{})",
      row.quoted(), row.line, at == 0 ? 0 : layout.sheet.rows[at - 1].line, layout.across_remark()));
}

bool holds_number(const SheetRow& row) {
  return std::any_of(row.cells.begin(), row.cells.end(), looks_like_number);
}

[[noreturn]] void lack_heading(const SheetRow& likeliest, const std::string& name) {
  const std::string way_out = looks_like_number(name) ? "for a position, write the number without quotes"
                                                      : suggest(name, likeliest.cells);
  likeliest.reject(fmt::format(R"(no column is headed "{}"; {}; "header" and "separator" say where to look)",
                               name, way_out));
}

/// The last row with the name before the numbers start, since a title may repeat it. A number, though, may be
/// repeated by the data, so it counts only above them.
void find_named_header(Layout& layout, const std::string& name) {
  const std::vector<SheetRow>& rows = layout.sheet.rows;
  const bool numeric = looks_like_number(name);
  const SheetRow* likeliest = rows.data();
  for (std::size_t r = 0; r < rows.size(); ++r) {
    if (layout.header && (numeric || looks_like_number(rows[r].cell(layout.column)))) return;
    if (const std::optional<std::size_t> column = column_headed(rows[r], name)) {
      const bool under_header = r > 0 && rows[r - 1].filled() >= rows[r].filled();
      if (numeric && under_header && likeness_of(rows[r], rows.back(), *column) != Likeness::kUnlike) break;
      layout.column = *column;
      layout.header = r;
      layout.first = r + 1;
    } else if (r < 50 && !holds_number(rows[r]) && rows[r].filled() >= likeliest->filled()) {
      likeliest = &rows[r];
    }
  }
  if (!layout.header) lack_heading(*likeliest, name);
}

/// As "<1" and "about 12.5" do, and "price 2024" and "pm2.5" do not.
bool ends_in_value(const std::string& cell) {
  const std::size_t before = cell.find_last_not_of("0123456789.,");
  if (before == std::string::npos || !looks_like_number(cell.substr(before + 1))) return false;
  if (cell[before] == ' ') return cell.find_first_of(".,", before) != std::string::npos;
  return std::string_view("<>~$").find(cell[before]) != std::string_view::npos;
}

/// Whether the row above the data found so far is data too, with its value missing.
bool is_leading_gap(const Layout& layout, const SheetRow& record) {
  const std::vector<SheetRow>& rows = layout.sheet.rows;
  const std::size_t at = layout.first - 1;
  const SheetRow& row = rows[at];
  const CellKind own = kind_of(row.cell(layout.column));
  const Likeness likeness = likeness_of(row, record, layout.column);
  if (likeness == Likeness::kUnlike || row.cells.size() > record.cells.size()) return false;
  const bool same_width = row.cells.size() == record.cells.size();
  if (same_width && (own == CellKind::kGap || row.filled() == 0)) return true;
  if (likeness == Likeness::kAlike) {
    if (at > 0 || (same_width && own == CellKind::kEmpty && holds_number(row))) return true;
    if (same_width) doubt_header(layout, at);
    return false;
  }
  if (at == 0 || !same_width) return false;
  const bool repeated = row.cell(layout.column) == rows[at - 1].cell(layout.column) ||
                        row.cell(layout.column) == rows[at + 1].cell(layout.column);
  if (own == CellKind::kEmpty || (repeated && at > 1) || row.cells == rows[at + 1].cells) return true;
  // Nothing beside it tells a spoilt value from a heading, or from a row of units.
  if (own == CellKind::kStamp || ends_in_value(row.cell(layout.column)) ||
      (row.filled() > 1 && rows[at - 1].filled() == row.filled()))
    doubt_header(layout, at);
  return false;
}

void find_numbered_header(Layout& layout) {
  const std::vector<SheetRow>& rows = layout.sheet.rows;
  const auto record = std::find_if(rows.begin(), rows.end(), [&](const SheetRow& row) {
    return looks_like_number(row.cell(layout.column));
  });
  if (record == rows.end()) {
    const SheetRow& example = rows[rows.size() / 2];
    example.reject(fmt::format(
        R"(column {} holds no numbers, as in {}; a value takes no unit, and "separator" says where columns part{})",
        layout.column + 1, example.quoted(), layout.across_remark()));
  }
  layout.first = record - rows.begin();
  while (layout.first > 0 && is_leading_gap(layout, *record)) --layout.first;
  if (layout.first > 0) layout.header = layout.first - 1;
}

bool is_whole(const std::string& cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789") == std::string::npos;
}

/// Whether the first row is 0, 1, 2, ... or has a year, and the rest of the column is of another kind.
bool stands_out(const Layout& layout) {
  const SheetRow& top = layout.data().front();
  const auto rest = layout.data().subspan(1, std::min<std::size_t>(layout.data().size() - 1, 50));
  const auto any_below = [&](const auto& test) {
    return std::any_of(rest.begin(), rest.end(),
                       [&](const SheetRow& row) { return test(row.cell(layout.column)); });
  };
  const auto four_digits = [](const std::string& cell) {
    return cell.find_first_not_of("0123456789") == 4 || (is_whole(cell) && cell.size() == 4);
  };
  const std::string& own = top.cell(layout.column);
  if (is_whole(own) && own.size() == 4 && own >= "1950" && own <= "2100") return !any_below(four_digits);
  for (std::size_t c = 0; c < top.cells.size(); ++c) {
    if (top.cells[c] != std::to_string(c)) return false;
  }
  return !any_below(is_whole);
}

}  // namespace

void find_header(Layout& layout, const SheetKeys& keys) {
  const std::vector<SheetRow>& rows = layout.sheet.rows;
  layout.column = keys.position;
  if (!keys.header) return keys.named ? find_named_header(layout, keys.heading) : find_numbered_header(layout);
  while (layout.first < rows.size() && rows[layout.first].line <= *keys.header) ++layout.first;
  if (layout.first > 0 && rows[layout.first - 1].line == *keys.header) layout.header = layout.first - 1;
  if (!keys.named) return;
  if (!layout.header) {
    throw std::invalid_argument(fmt::format(
        R"(row {}, the "header", holds no headings; give the column's number instead)", *keys.header));
  }
  const std::optional<std::size_t> column = column_headed(rows[*layout.header], keys.heading);
  if (!column) lack_heading(rows[*layout.header], keys.heading);
  layout.column = *column;
}

void refuse_numeric_header(const Layout& layout) {
  const std::span<const SheetRow> data = layout.data();
  if (data.size() < 2 || !looks_like_number(data[0].cell(layout.column))) return;
  const bool under_header = layout.header && layout.header_row()->filled() >= data[1].filled();
  const bool unlike = likeness_of(data[0], data[1], layout.column) == Likeness::kUnlike &&
                      likeness_of(data[0], data.back(), layout.column) == Likeness::kUnlike;
  // The corner of a table with labelled rows is often empty.
  const bool corner = data[0].cells[0].empty() && !data[1].cells[0].empty() && !data.back().cells[0].empty();
  if (unlike || corner || (!under_header && stands_out(layout))) doubt_header(layout, layout.first);
}

void find_footer(Layout& layout) {
  const std::vector<SheetRow>& rows = layout.sheet.rows;
  const auto has_value = [&](const SheetRow& row) { return looks_like_number(row.cell(layout.column)); };
  const auto record =
      std::find_if(rows.begin() + static_cast<std::ptrdiff_t>(layout.first), rows.end(), has_value);
  if (record == rows.end() || is_total(*record)) return;
  // The text of a footer may run on below its first row.
  for (std::size_t at = rows.size() - 1; &rows[at] != &*record; --at) {
    const SheetRow& row = rows[at];
    const Likeness likeness = likeness_of(row, *record, layout.column);
    const bool words =
        kind_of(row.cell(layout.column)) != CellKind::kGap && !has_value(row) && row.filled() > 0;
    const bool set_off = row.line > rows[at - 1].line + 1 && kind_of(row.cells[0]) == CellKind::kText;
    const bool short_text = kind_of(row.cells[0]) == CellKind::kText &&
                            row.cells.size() < record->cells.size() &&
                            row.cells[0].find(' ') != std::string::npos;
    const bool remark = is_total(row) || (is_remark(row) && (!has_value(row) || likeness == Likeness::kUnlike));
    if (remark ||
        (words && likeness != Likeness::kAlike && (likeness == Likeness::kUnlike || set_off || short_text))) {
      layout.end = at;
    } else if (!words || likeness == Likeness::kAlike) {
      return;
    }
  }
}

}  // namespace nashlag
