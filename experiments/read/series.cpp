#include "experiments/read/series.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "experiments/read/limits.h"
#include "experiments/read/sheet.h"
#include "experiments/read/text_file.h"
#include "experiments/read/written_number.h"

namespace nashlag {
namespace {

/// Lower case for ASCII and the accented Latin letters.
std::string folded(std::string text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool accented_capital =
        i > 0 && text[i - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E && byte != 0x97;
    if ((byte >= 'A' && byte <= 'Z') || accented_capital) text[i] = static_cast<char>(byte + 32);
  }
  return text;
}

bool marks_a_gap(const std::string& cell) {
  const std::string text = folded(cell);
  const auto gaps = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"};
  return std::find(gaps.begin(), gaps.end(), text) != gaps.end();
}

/// One column of a file. Faults are `std::invalid_argument`s that name the row.
class SheetColumn {
 public:
  SheetColumn(const std::string& text, const Input& column, char mark)
      : sheet_(parse_sheet(text)), mark_(mark) {
    const bool named = column.value().is(Value::Kind::kText);
    if (named) {
      find_header(column.text());
    } else {
      index_ = column.whole(1, kMaxValues) - 1;
      find_first_number();
    }
    if (index_ == 0 && sheet_.separator == ',' && mark_ != '.' && width_ < 2) read_as_one_column(text, named);
  }

  std::size_t size() const { return sheet_.rows.size() - first_; }

  std::vector<double> numbers(std::size_t skip, std::size_t count) const {
    const std::span<const SheetRow> rows = std::span(sheet_.rows).subspan(first_ + skip, count);
    for (const SheetRow& row : rows) check_shape(row);
    const char mark = mark_ != 0 ? mark_ : find_decimal_mark(rows);
    std::vector<double> values;
    for (const SheetRow& row : rows) {
      const std::optional<double> value = read_written_number(cell(row), mark);
      if (!value)
        fail(row, fmt::format("\"{}\" is ambiguous: the column's decimal mark is \"{}\"", cell(row), mark));
      values.push_back(*value);
    }
    return values;
  }

 private:
  [[noreturn]] static void fail(const SheetRow& row, const std::string& why) {
    throw std::invalid_argument(fmt::format("row {}: {}", row.line, why));
  }

  std::string cell(const SheetRow& row) const { return index_ < row.cells.size() ? row.cells[index_] : ""; }

  /// The last row with the name before the numbers start, since a title may repeat it.
  void find_header(const std::string& name) {
    const std::string wanted = folded(name);
    const auto matches = [&](const std::string& heading) { return folded(heading) == wanted; };
    std::vector<std::string> headings;
    for (std::size_t r = 0; r < sheet_.rows.size(); ++r) {
      const std::vector<std::string>& cells = sheet_.rows[r].cells;
      const auto found = std::find_if(cells.begin(), cells.end(), matches);
      if (found == cells.end()) {
        if (first_ > 0 && looks_like_number(cell(sheet_.rows[r]))) return;
        if (r < 50 && std::none_of(cells.begin(), cells.end(), looks_like_number) &&
            cells.size() >= headings.size())
          headings = cells;
        continue;
      }
      if (std::count_if(cells.begin(), cells.end(), matches) > 1) {
        fail(sheet_.rows[r],
             "\"" + name + "\" is ambiguous: it heads two columns; give the column's number instead");
      }
      index_ = found - cells.begin();
      first_ = r + 1;
      width_ = cells.size();
    }
    if (first_ == 0)
      throw std::invalid_argument("no column is headed \"" + name + "\"; " + suggest(name, headings));
  }

  /// The data start at the first number, or at a row before it that lacks its number.
  void find_first_number() {
    const std::vector<SheetRow>& rows = sheet_.rows;
    while (first_ < rows.size() && !looks_like_number(cell(rows[first_]))) ++first_;
    if (first_ == rows.size())
      throw std::invalid_argument(fmt::format("column {} holds no numbers", index_ + 1));
    const auto is_data = [&](std::size_t r) {
      const std::vector<std::string>& cells = rows[r].cells;
      return std::any_of(cells.begin(), cells.end(), looks_like_number) ||
             (r > 0 && marks_a_gap(cell(rows[r])));
    };
    while (first_ > 0 && rows[first_ - 1].cells.size() == rows[first_].cells.size() && is_data(first_ - 1))
      --first_;
    const std::size_t above = first_ > 0 ? rows[first_ - 1].cells.size() : 0;
    width_ = above > 1 && above > index_ ? above : 0;
  }

  /// Without a header of several cells, "1,5" is one number or two. A named column is the only one.
  void read_as_one_column(const std::string& text, bool named) {
    const auto has_decimal_comma = [](const SheetRow& row) {
      return row.cells.size() == 2 && read_written_number(row.cells[0] + "," + row.cells[1], ',') &&
             !row.cells[1].empty();
    };
    const std::span<const SheetRow> rows = std::span(sheet_.rows).subspan(first_);
    const auto example = std::find_if(rows.begin(), rows.end(), has_decimal_comma);
    if (example == rows.end()) return;
    if (!named && mark_ == 0) {
      fail(*example, fmt::format("\"{}\" is ambiguous: one number or two columns; name the column, or add "
                                 "\"decimal\": \",\" or \".\"",
                                 fmt::join(example->cells, ",")));
    }
    const std::size_t line = rows.front().line;
    sheet_ = parse_sheet(text, '\t');
    std::erase_if(sheet_.rows, [line](const SheetRow& row) { return row.line < line; });
    first_ = 0;
  }

  void check_shape(const SheetRow& row) const {
    std::size_t filled = row.cells.size();
    while (row.cells[filled - 1].empty()) --filled;
    if (width_ > 0 && filled > width_) {
      fail(row,
           fmt::format("it has {} cells and the header has {}, so its columns are ambiguous; a decimal comma "
                       "needs quotes",
                       filled, width_));
    }
    if (marks_a_gap(cell(row))) fail(row, "the value is missing");
    if (!looks_like_number(cell(row))) fail(row, "\"" + cell(row).substr(0, 60) + "\" is not a number");
  }

  /// The first value that reads one way only decides. Failing that, 1.234 has a decimal point, except beside
  /// semicolons.
  char find_decimal_mark(std::span<const SheetRow> used) const {
    for (const std::span<const SheetRow> rows : {used, std::span(sheet_.rows).subspan(first_)}) {
      for (const SheetRow& row : rows) {
        const bool with_point = read_written_number(cell(row), '.').has_value();
        if (with_point != read_written_number(cell(row), ',').has_value()) return with_point ? '.' : ',';
      }
    }
    for (const SheetRow& row : used) {
      if (cell(row).find_first_of(sheet_.separator == ';' ? ",." : ",") == std::string::npos) continue;
      fail(row, "\"" + cell(row) + "\" is ambiguous: decimals or thousands; add \"decimal\": \",\" or \".\"");
    }
    return '.';
  }

  Sheet sheet_;
  char mark_;
  std::size_t index_ = 0;
  std::size_t first_ = 0;
  std::size_t width_ = 0;  ///< Of the header, if there is one.
};

std::vector<double> read_series(const Input& series, const std::filesystem::path& folder) {
  series.allow_only({"csv", "column", "skip", "count", "scale", "decimal"});
  const std::filesystem::path path = folder / series["csv"].text();
  const Input column = series["column"];
  const std::size_t skip = series.has("skip") ? series["skip"].whole(0, kMaxFileBytes) : 0;
  const std::size_t count = series.has("count") ? series["count"].whole(1, kMaxValues) : 0;
  const char mark = series.has("decimal") ? ".,"[series["decimal"].choice({".", ","})] : '\0';
  const double scale = series.number_or("scale", 1);
  std::string text;
  try {
    text = read_text_file(path);
  } catch (const InputError& fault) {
    series["csv"].reject(fault.what());
  }
  try {
    const SheetColumn found(text, column, mark);
    if (found.size() < skip + std::max<std::size_t>(count, 1)) {
      throw std::invalid_argument(fmt::format("it has {} data rows, too few to skip {} and take {}",
                                              found.size(), skip, std::max<std::size_t>(count, 1)));
    }
    std::vector<double> values = found.numbers(skip, count > 0 ? count : found.size() - skip);
    for (double& value : values) value = value * scale + 0.0;
    return values;
  } catch (const std::invalid_argument& fault) {
    column.reject(fmt::format("{}: {}", path.string(), fault.what()));
  }
}

bool holds_series(const Value& value) {
  return value.find("csv") != nullptr || std::any_of(value.items.begin(), value.items.end(), holds_series);
}

}  // namespace

Value resolve_series(const Input& input, const std::filesystem::path& folder) {
  const Value& value = input.value();
  if (!holds_series(value)) return value;
  if (value.find("csv") != nullptr) return Value::of(read_series(input, folder));
  Value resolved{.kind = value.kind, .keys = value.keys};
  for (const std::string& key : value.keys) resolved.items.push_back(resolve_series(input[key], folder));
  if (value.is(Value::Kind::kList)) {
    for (const Input& item : input.items()) resolved.items.push_back(resolve_series(item, folder));
  }
  return resolved;
}

}  // namespace nashlag
