#include "experiments/report/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

std::string markdown_text(const std::string& text) {
  std::string out;
  for (const char c : text) {
    if (std::string_view("\\|`*<&").find(c) != std::string_view::npos) out += '\\';
    out += c == '\n' ? ' ' : c;
  }
  return out;
}

}  // namespace

std::string brief(double value) {
  if (!std::isfinite(value)) return std::isnan(value) ? "" : "never";
  return std::abs(value) >= 100 && std::abs(value) < 1e7 ? fmt::format("{:.0f}", value)
                                                         : fmt::format("{:.3g}", value);
}

std::string brief(const Estimate& estimate) {
  if (std::isnan(estimate.low) || std::isinf(estimate.low)) return brief(estimate.value);
  return fmt::format("{} [{}, {}]", brief(estimate.value), brief(estimate.low), brief(estimate.high));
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
    for (const std::string& entry : row) out += "<td>" + html_text(entry) + "</td>";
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
    widths.push_back(table.header[i].size());
    for (const Row& row : table.rows) widths[i] = std::max(widths[i], row[i].size());
  }
  return each_row(table, [&](const Row& row) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("{:<{}}", row[i], widths[i] + 2);
    return line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  });
}

}  // namespace nashlag
