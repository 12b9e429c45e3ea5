// Tables for people to read. The CSV files have their own writer.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "experiments/summary/statistics.h"

namespace nashlag {

struct Table {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows = {};
};

struct CaptionedTable {
  std::string caption;
  Table table;
  std::string file =
      {};  ///< Without an ending. If given, a page of results links to the table, and does not show it.
  /// The same in TeX, if that is more than these texts escaped.
  std::shared_ptr<const CaptionedTable> tex = {};
};

Table without_empty_columns(Table table);

inline constexpr std::string_view kInfinite = "infinite";
/// The iterations to a target that was not reached.
inline constexpr std::string_view kNeverReached = "never";

/// Three digits; empty for NaN.
std::string brief(double value, std::string_view infinity = kInfinite);
/// For example "0.024 [0.021, 0.026]", with "?" for an end that is not known.
std::string brief(const Estimate& estimate, std::string_view infinity = kInfinite);

std::string html_text(std::string_view text);
std::string markdown_text(const std::string& text);

std::string as_html(const Table& table);
std::string as_markdown(const Table& table);
std::string as_csv(const Table& table);
/// In aligned columns, for a terminal.
std::string as_columns(const Table& table);

}  // namespace nashlag
