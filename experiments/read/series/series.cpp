#include "experiments/read/series/series.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/limits.h"
#include "experiments/common/wording.h"
#include "experiments/read/series/cell_kind.h"
#include "experiments/read/series/selection.h"
#include "experiments/read/series/written_number.h"
#include "experiments/read/text_file.h"

namespace nashlag {
namespace {

SheetKeys read_sheet_keys(const Input& series) {
  SheetKeys keys;
  const Input column = series["column"];
  if (column.value().is(Value::Kind::kText)) {
    keys.heading = column.text();
    keys.named = true;
  } else {
    keys.position = column.whole(1, kMaxValues) - 1;
  }
  if (series.has("decimal")) keys.mark = ".,"[series["decimal"].choice({".", ","})];
  if (series.has("header")) keys.header = series["header"].whole(0, kMaxFileBytes);
  if (series.has("separator")) {
    const std::string& name = series["separator"].text();
    keys.separator = name == "none"     ? kNoSeparator
                     : name == "tab"    ? '\t'
                     : name == "space"  ? ' '
                     : name.size() == 1 ? name[0]
                                        : '"';
    if (keys.separator == '"' || keys.separator == 0)
      series["separator"].reject(R"(must be one character, such as "," or ";", or "tab", "space" or "none")");
  }
  return keys;
}

void check_row(const Layout& layout, const SheetRow& row, const SheetRow& first, bool named) {
  const SheetRow& header = layout.header ? *layout.header_row() : first;
  const std::size_t width = header.cells.size();
  const bool heads_columns = layout.header && (named || (width > 1 && width > layout.column));
  // Between spaces an empty cell leaves no trace, so a short row has shifted too.
  const std::size_t expected = heads_columns && named ? width : first.cells.size();
  if (layout.sheet.separator == ' ' && row.cells.size() != expected) {
    row.reject(fmt::format(
        R"({} has {} between its spaces, not {}, so its columns are ambiguous; quote cells that hold a space, or use another "separator")",
        row.quoted(), counted(row.cells.size(), "cell"), expected));
  }
  if (layout.sheet.separator != ' ' && heads_columns && row.filled() > width) {
    row.reject(fmt::format(
        R"(it has {} cells and the header has {}, so its columns are ambiguous; {}check "separator" and "header"{})",
        row.filled(), width, layout.sheet.separator == ',' ? "a decimal comma needs quotes; else " : "",
        layout.across_remark()));
  }
  const CellKind kind = kind_of(row.cell(layout.column));
  if (kind == CellKind::kEmpty || kind == CellKind::kGap) row.reject("the value is missing in " + row.quoted());
  if (kind != CellKind::kNumber) {
    const char* key = &row == &layout.data().back() ? R"("count" leaves out a footer)"
                                                    : R"("header" says where the data start)";
    row.reject(fmt::format("the value in {} is not a number; a value takes no unit, and {}{}", row.quoted(),
                           key, layout.across_remark()));
  }
}

/// The first value that reads one way only decides. Failing that, 1.234 has a decimal point, except beside
/// semicolons.
char find_decimal_mark(const Layout& layout, const RowList& used) {
  RowList rows = used;
  for (const SheetRow& row : layout.data()) rows.push_back(&row);
  for (const SheetRow* row : rows) {
    const bool with_point = read_written_number(row->cell(layout.column), '.').has_value();
    if (with_point != read_written_number(row->cell(layout.column), ',').has_value())
      return with_point ? '.' : ',';
  }
  for (const SheetRow* row : used) {
    const std::string& cell = row->cell(layout.column);
    if (cell.find_first_of(layout.sheet.separator == ';' ? ",." : ",") == std::string::npos) continue;
    row->reject("\"" + cell + R"(" is ambiguous: decimals or thousands; add "decimal": "," or ".")");
  }
  return '.';
}

Value read_rows(const Input& series, const SheetKeys& keys, const std::string& text, const std::string& file,
                Listener& listener) {
  const double scale = series.number_or("scale", 1);
  const Layout layout = find_layout(text, keys);
  std::string doubt;
  const RowList rows = select_rows(layout, series, doubt);
  for (const SheetRow* row : rows) check_row(layout, *row, *rows.front(), keys.named);
  const char mark = keys.mark != 0 ? keys.mark : find_decimal_mark(layout, rows);
  Value list = Value::list();
  list.file = std::make_shared<const std::string>(file);
  for (const SheetRow* row : rows) {
    const std::string& cell = row->cell(layout.column);
    const std::optional<double> value = read_written_number(cell, mark);
    if (!value)
      row->reject(fmt::format(R"("{}" is ambiguous: the column's "decimal" mark is "{}")", cell, mark));
    list.items.push_back({.kind = Value::Kind::kNumber,
                          .number = *value * scale + 0.0,
                          .file = list.file,
                          .row = static_cast<std::uint32_t>(row->line)});
  }
  if (!doubt.empty()) listener.warn(file + ": " + doubt);
  return list;
}

/// Numbers read the same in any encoding, so it matters only if the series cannot be found.
struct EncodingDoubt final : Listener {
  void warn(std::string_view /*message*/) override {
    remark =
        ". The file's encoding is not UTF-8, so it was read as Windows-1252; if it has another, such as "
        "Shift-JIS or GBK, save it as UTF-8";
  }

  std::string remark;
};

Value read_series(const Input& series, const std::filesystem::path& folder, Listener& listener) {
  series.allow_only(
      {"csv", "column", "where", "order", "skip", "count", "scale", "decimal", "separator", "header"});
  const std::filesystem::path path = folder / series["csv"].text();
  const SheetKeys keys = read_sheet_keys(series);
  EncodingDoubt encoding;
  std::string text;
  try {
    text = read_text_file(path, encoding);
  } catch (const InputError& fault) {
    series["csv"].reject(fault.what());
  }
  try {
    return read_rows(series, keys, text, path.string(), listener);
  } catch (const std::invalid_argument& fault) {
    series["column"].reject(fmt::format("{}: {}{}", path.string(), fault.what(), encoding.remark));
  }
}

}  // namespace

bool holds_series(const Value& value) {
  return value.find("csv") != nullptr || std::any_of(value.items.begin(), value.items.end(), holds_series);
}

Value resolve_series(const Input& input, const std::filesystem::path& folder, Listener& listener) {
  const Value& value = input.value();
  if (!holds_series(value)) return value;
  if (value.find("csv") != nullptr) return read_series(input, folder, listener);
  Value resolved{.kind = value.kind, .keys = value.keys};
  for (const std::string& key : value.keys)
    resolved.items.push_back(resolve_series(input[key], folder, listener));
  if (value.is(Value::Kind::kList)) {
    for (const Input& item : input.items()) resolved.items.push_back(resolve_series(item, folder, listener));
  }
  return resolved;
}

}  // namespace nashlag
