#include "experiments/read/series/selection.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "core/input/value.h"
#include "experiments/common/limits.h"
#include "experiments/common/wording.h"
#include "experiments/read/series/cell_kind.h"
#include "experiments/read/series/time_order.h"
#include "experiments/read/series/written_number.h"

namespace nashlag {
namespace {

/// A heading, or else a position from 1.
std::size_t column_of_condition(const Layout& layout, const std::string& name) {
  const SheetRow& top = layout.sheet.rows[layout.header.value_or(0)];
  if (const auto column = layout.header ? column_headed(top, name) : std::nullopt) return *column;
  std::size_t position = 0;
  const char* const end = name.data() + name.size();
  if (std::from_chars(name.data(), end, position).ptr == end && position > 0) return position - 1;
  top.reject(fmt::format(
      R"("where" names "{}", which heads no column; {})", name,
      layout.header ? suggest(name, top.cells) : "without a header, give its number, such as \"2\""));
}

void keep_matching(const Layout& layout, const std::string& name, const Input& wanted, RowList& rows) {
  const std::size_t column = column_of_condition(layout, name);
  const bool numeric = wanted.value().is(Value::Kind::kNumber);
  const std::string text = numeric ? preview(wanted.value()) : wanted.text();
  std::vector<std::string> others;
  const RowList before = rows;
  std::erase_if(rows, [&](const SheetRow* row) {
    const std::string& cell = row->cell(column);
    if (cell == text || (numeric && read_written_number(cell, '.') == wanted.number())) return false;
    if (others.size() < 12 && std::count(others.begin(), others.end(), cell) == 0) others.push_back(cell);
    return true;
  });
  if (rows.empty() && !before.empty()) {
    throw std::invalid_argument(fmt::format(R"(none of rows {} to {} has "{}" under "{}", as "where" asks; {})",
                                            before.front()->line, before.back()->line, text, name,
                                            suggest(text, others)));
  }
}

/// A second table, or a header under rows that were taken for data, would shift what `skip` counts.
void refuse_skipped_header(const Layout& layout, const RowList& skipped, const SheetRow& record) {
  for (const SheetRow* row : skipped) {
    if (row == skipped.front() || kind_of(row->cell(layout.column)) != CellKind::kText ||
        likeness_of(*row, record, layout.column) != Likeness::kUnlike)
      continue;
    row->reject(fmt::format(R"({} is ambiguous: a header among the rows to skip; add "header": {})",
                            row->quoted(), row->line));
  }
}

std::string other_spelling_in(const Layout& layout, const Input& where) {
  const auto letters = [](const std::string& text) {
    std::string plain = folded(text);
    std::erase_if(plain, [](char c) { return c == ' ' || c == '.' || c == '-' || c == '_'; });
    return plain;
  };
  for (const std::string& name : where.value().keys) {
    const std::string& wanted = where[name].value().text;
    const std::string wanted_letters = letters(wanted);
    const std::size_t column = column_of_condition(layout, name);
    for (const SheetRow& row : layout.data()) {
      const std::string& cell = row.cell(column);
      if (cell == wanted || kind_of(cell) != CellKind::kText || letters(cell) != wanted_letters) continue;
      return fmt::format(R"(row {} is left out, since it has "{}" where "where" asks for "{}")", row.line, cell,
                         wanted);
    }
  }
  return {};
}

}  // namespace

RowList select_rows(const Layout& layout, const Input& series, std::string& doubt) {
  RowList rows;
  for (const SheetRow& row : layout.data()) rows.push_back(&row);
  if (series.has("where")) {
    const Input where = series["where"];
    where.allow_only(where.value().keys);
    for (const std::string& name : where.value().keys) keep_matching(layout, name, where[name], rows);
  }
  const std::size_t skip = series.has("skip") ? series["skip"].whole(0, kMaxFileBytes) : 0;
  const std::size_t count = series.has("count") ? series["count"].whole(1, kMaxValues) : 1;
  if (rows.size() < skip + count) {
    const std::size_t last = rows.empty() ? layout.sheet.rows.back().line : rows.back()->line;
    throw std::invalid_argument(fmt::format("it has {} up to row {}, too few to skip {} and take {}{}",
                                            counted(rows.size(), "data row"), last, skip, count,
                                            layout.across_remark()));
  }
  const std::vector<RowTimes> readings = times_of(layout, rows);
  doubt = series.has("where") ? other_spelling_in(layout, series["where"])
                              : doubt_about_mixing(layout, rows, readings);
  if (!series.has("order") || series["order"].choice({"time", "file"}) == 0)
    put_in_time_order(layout, rows, readings, series.has("count") ? skip + count : rows.size());
  const auto first = rows.begin() + static_cast<std::ptrdiff_t>(skip);
  if (!series.has("header") && !series["column"].value().is(Value::Kind::kText))
    refuse_skipped_header(layout, {rows.begin(), first}, **first);
  if (series.has("count")) return {first, first + static_cast<std::ptrdiff_t>(count)};
  const SheetRow& last = *rows.back();
  if (rows.size() > 2 && likeness_of(last, *rows[rows.size() - 2], layout.column) == Likeness::kUnlike &&
      likeness_of(last, *rows.front(), layout.column) == Likeness::kUnlike &&
      looks_like_number(last.cell(layout.column))) {
    last.reject(last.quoted() + R"( is ambiguous: data or a footer; add "count")");
  }
  if (rows.size() == 1 && !layout.header && !layout.across_remark().empty())
    last.reject(R"(it is the only row; add "count": 1 for its one value)" + layout.across_remark());
  return {first, rows.end()};
}

}  // namespace nashlag
