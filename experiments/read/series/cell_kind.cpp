#include "experiments/read/series/cell_kind.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "experiments/read/series/written_number.h"

namespace nashlag {

std::string folded(std::string text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool accented_capital =
        i > 0 && text[i - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E && byte != 0x97;
    if ((byte >= 'A' && byte <= 'Z') || accented_capital) text[i] = static_cast<char>(byte + 32);
  }
  return text;
}

CellKind kind_of(const std::string& cell) {
  static const std::set<std::string> kGaps = {
      "na",      "n/a",     "n.a.",    "n/e",   "n/d",   "n.d.",   "n/v",    "k.a.",  "<na>",
      "nan",     "-nan",    "nat",     "inf",   "-inf",  "null",   "none",   "nil",   "missing",
      "no data", "timeout", "lost",    "error", "\\n",   "–",      "—",      "…",     "#n/a",
      "#nv",     "#value!", "#div/0!", "#ref!", "#num!", "#null!", "#name?", "#wert!"};
  if (cell.empty()) return CellKind::kEmpty;
  if (looks_like_number(cell)) return CellKind::kNumber;
  if (std::isdigit(static_cast<unsigned char>(cell[0])) != 0) return CellKind::kStamp;
  const bool sign = cell.size() <= 3 && cell.find_first_not_of("-.?:*/") == std::string::npos;
  return sign || kGaps.contains(folded(cell)) ? CellKind::kGap : CellKind::kText;
}

/// The first column that can tell decides, since it is usually the time or the count.
Likeness likeness_of(const SheetRow& row, const SheetRow& record, std::size_t column) {
  bool same_word = false;
  for (std::size_t c = 0; c < record.cells.size(); ++c) {
    if (c == column) continue;
    const CellKind expected = kind_of(record.cells[c]);
    const CellKind found = kind_of(row.cell(c));
    same_word = same_word || (expected == CellKind::kText && row.cell(c) == record.cells[c]);
    if (expected != CellKind::kNumber && expected != CellKind::kStamp) continue;
    if (found == CellKind::kNumber || found == CellKind::kStamp) return Likeness::kAlike;
    if (found == CellKind::kText || c == 0) return same_word ? Likeness::kAlike : Likeness::kUnlike;
  }
  return same_word ? Likeness::kAlike : Likeness::kUnknown;
}

bool is_total(const SheetRow& row) {
  static const std::set<std::string> kTotals = {"total", "totals",     "grand total", "sum",
                                                "summe", "gesamt",     "mean",        "average",
                                                "avg",   "mittelwert", "moyenne"};
  std::string first = folded(row.cells[0]);
  if (first.ends_with(':')) first.pop_back();
  return kTotals.contains(first);
}

bool is_remark(const SheetRow& row) {
  const std::string& first = row.cells[0];
  if (first.starts_with('*')) return true;
  return kind_of(first) == CellKind::kText &&
         (first.starts_with('#') || first.starts_with("©") || first.starts_with('(') ||
          first.find(": ") != std::string::npos || folded(first) == "min" || folded(first) == "max");
}

}  // namespace nashlag
