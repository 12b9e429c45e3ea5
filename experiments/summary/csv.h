#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "experiments/summary/statistics.h"

namespace nashlag {

/// Appends one line to `out`, which ends when the row goes out of scope.
class CsvRow {
 public:
  explicit CsvRow(std::string& out) : out_(out) {}
  CsvRow(const CsvRow&) = delete;
  CsvRow& operator=(const CsvRow&) = delete;
  ~CsvRow() { out_.back() = '\n'; }

  /// Text that a spreadsheet would take for a formula gets a leading apostrophe.
  CsvRow& text(std::string_view value);
  /// The shortest form that reads back exactly; empty if it is not finite.
  CsvRow& number(double value);
  CsvRow& count(std::uint64_t value);
  CsvRow& estimate(const Estimate& value) { return number(value.value).number(value.low).number(value.high); }
  /// The same, but with "inf" and "-inf", which here do not mean "never".
  CsvRow& unbounded(const Estimate& value);

 private:
  std::string& out_;
};

}  // namespace nashlag
