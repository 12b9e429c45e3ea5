#include "experiments/report/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/input/characters.h"
#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

using Row = std::vector<std::string>;

template <class Render>
std::string each_row(const Table& table, const Render& render) {
  std::string out = render(table.header);
  for (const Row& row : table.rows) out += render(row);
  return out;
}

/// A line may break before an interval, but not inside it or a number.
std::string html_entry(const std::string& entry) {
  const std::size_t bracket = entry.ends_with(']') ? entry.rfind(" [") : std::string::npos;
  if (bracket != std::string::npos && entry.size() - bracket < 30)
    return html_entry(entry.substr(0, bracket)) + " <small>" + html_text(entry.substr(bracket + 1)) +
           "</small>";
  if (entry.size() <= 12 && entry.find('-') != std::string::npos)
    return "<span>" + html_text(entry) + "</span>";
  return html_text(entry);
}

}  // namespace

std::string markdown_text(const std::string& text) {
  std::string out;
  for (const char c : text) {
    if (std::string_view("\\|`*<&").find(c) != std::string_view::npos) out += '\\';
    out += c == '\n' ? ' ' : c;
  }
  return out;
}

Table without_empty_columns(Table table) {
  for (auto column = std::ssize(table.header); column-- > 0;) {
    const auto is_empty = [&](const Row& row) { return row[column].empty(); };
    if (!std::all_of(table.rows.begin(), table.rows.end(), is_empty)) continue;
    table.header.erase(table.header.begin() + column);
    for (Row& row : table.rows) row.erase(row.begin() + column);
  }
  return table;
}

std::string brief(double value, std::string_view infinity) {
  if (!std::isfinite(value)) return std::isnan(value) ? "" : (value < 0 ? "-" : "") + std::string(infinity);
  return std::abs(value) >= 100 && std::abs(value) < 1e7 ? fmt::format("{:.0f}", value)
                                                         : fmt::format("{:.3g}", value);
}

std::string brief(const Estimate& estimate, std::string_view infinity) {
  if ((std::isnan(estimate.low) && std::isnan(estimate.high)) || estimate.low == HUGE_VAL)
    return brief(estimate.value, infinity);
  const auto end = [&](double value) { return std::isnan(value) ? "?" : brief(value, infinity); };
  return fmt::format("{} [{}, {}]", brief(estimate.value, infinity), end(estimate.low), end(estimate.high));
}

std::string html_text(std::string_view text) {
  std::string out;
  for (const char c : text) {
    out += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : c == '"' ? "&quot;" : std::string(1, c);
  }
  return out;
}

std::string as_html(const Table& table) {
  std::string out = "<div class=\"scroll\"><table><thead><tr>";
  for (const std::string& name : table.header) out += "<th><button>" + html_text(name) + "</button></th>";
  out += "</tr></thead><tbody>\n";
  for (const Row& row : table.rows) {
    out += "<tr>";
    for (const std::string& entry : row) out += "<td>" + html_entry(entry) + "</td>";
    out += "</tr>\n";
  }
  return out + "</tbody></table></div>\n";
}

std::string as_markdown(const Table& table) {
  return each_row(table, [&](const Row& row) {
    std::string line = "|";
    for (const std::string& entry : row) line += " " + markdown_text(entry) + " |";
    if (&row != &table.header) return line + "\n";
    line += "\n|";
    for (std::size_t i = 0; i < row.size(); ++i) line += "---|";
    return line + "\n";
  });
}

std::string as_csv(const Table& table) {
  return each_row(table, [](const Row& entries) {
    std::string line;
    {
      CsvRow row(line);
      for (const std::string& entry : entries) row.text(entry);
    }
    return line;
  });
}

std::string as_columns(const Table& table) {
  std::vector<std::size_t> widths;
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    widths.push_back(characters_in(table.header[i]));
    for (const Row& row : table.rows) widths[i] = std::max(widths[i], characters_in(row[i]));
  }
  return each_row(table, [&](const Row& row) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i)
      line += row[i] + std::string(widths[i] + 2 - characters_in(row[i]), ' ');
    return line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  });
}

}  // namespace nashlag
