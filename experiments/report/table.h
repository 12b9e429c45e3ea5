// Tables for people to read. The CSV files have their own writer.
#pragma once

#include <string>
#include <vector>

#include "experiments/summary/statistics.h"

namespace nashlag {

struct Table {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows = {};
};

/// Three digits; empty for NaN, and "never" for infinity.
std::string brief(double value);
/// For example "0.024 [0.021, 0.026]".
std::string brief(const Estimate& estimate);

std::string html_text(std::string_view text);

std::string as_html(const Table& table);
std::string as_markdown(const Table& table);
std::string as_csv(const Table& table);
/// In aligned columns, for a terminal.
std::string as_columns(const Table& table);

}  // namespace nashlag
