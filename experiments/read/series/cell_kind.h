// What a cell of a sheet looks like, and whether a row looks like a record of data.
#pragma once

#include <string>

#include "experiments/read/series/sheet.h"

namespace nashlag {

enum class CellKind {
  kEmpty,
  kGap,  ///< A word or sign for "no value", such as n/a.
  kNumber,
  kStamp,  ///< Starts with a digit, as a time or a date does.
  kText
};

CellKind kind_of(const std::string& cell);

/// Lower case for ASCII and the accented Latin letters.
std::string folded(std::string text);

enum class Likeness { kAlike, kUnlike, kUnknown };

/// Whether `row` has times, dates and numbers where `record` has them, leaving `column` aside.
Likeness likeness_of(const SheetRow& row, const SheetRow& record, std::size_t column);

// By how the row starts.
bool is_total(const SheetRow& row);
bool is_remark(const SheetRow& row);

}  // namespace nashlag
