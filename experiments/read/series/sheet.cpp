#include "experiments/read/series/sheet.h"

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>

#include "core/input/characters.h"
#include "experiments/read/series/written_number.h"

namespace nashlag {
namespace {

std::string trimmed(std::string_view cell) {
  for (std::size_t before = 0; before != cell.size();) {
    before = cell.size();
    for (const std::string_view blank : {" ", "\t", "\n", "\xC2\xA0"}) {
      if (cell.starts_with(blank)) cell.remove_prefix(blank.size());
      if (cell.ends_with(blank)) cell.remove_suffix(blank.size());
    }
  }
  return std::string(cell);
}

class RowSplitter {
 public:
  RowSplitter(std::string_view text, char separator) : text_(text), separator_(separator) {}

  /// The next row that is not empty.
  std::optional<SheetRow> next() {
    while (at_ < text_.size()) {
      const std::size_t start = at_;
      SheetRow row{line_, {cell()}, {}};
      while (at_ < text_.size() && text_[at_] != '\n') {
        ++at_;
        row.cells.push_back(cell());
      }
      row.text = text_.substr(start, at_++ - start);
      ++line_;
      if (separator_ == ' ') row.cells.resize(std::max<std::size_t>(row.filled(), 1));
      if (row.filled() > 0 || (row.cells.size() == 1 && row.text.find('"') != std::string_view::npos))
        return row;
    }
    return std::nullopt;
  }

  std::size_t unclosed_quote() const { return unclosed_quote_; }

 private:
  bool parts(char c) const { return c == separator_ || (separator_ == ' ' && c == '\t'); }

  std::string cell() {
    std::string text;
    while (at_ < text_.size() && (text_[at_] == ' ' || (separator_ == ' ' && parts(text_[at_])))) ++at_;
    if (at_ < text_.size() && text_[at_] == '"') read_quoted(text);
    for (; at_ < text_.size() && !parts(text_[at_]) && text_[at_] != '\n'; ++at_) text += text_[at_];
    return trimmed(text);
  }

  void read_quoted(std::string& text) {
    const std::size_t opened = line_;
    for (++at_; at_ < text_.size(); ++at_) {
      if (text_[at_] == '"' && (++at_ == text_.size() || text_[at_] != '"')) return;
      line_ += text_[at_] == '\n' ? 1 : 0;
      text += text_[at_];
    }
    unclosed_quote_ = opened;
  }

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  std::size_t unclosed_quote_ = 0;
};

/// The first lines, with any separator between quotes blanked out, whichever separator the quotes follow.
std::string without_quoted_separators(std::string_view text) {
  std::string plain(text.substr(0, 1 << 16));
  if (plain.size() < text.size()) plain.resize(plain.rfind('\n') + 1);
  bool quoted = false;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const bool after_break =
        i == 0 || std::string_view("\t;|, \n\"").find(text[i - 1]) != std::string_view::npos;
    if (plain[i] == '"' && (quoted || after_break)) {
      quoted = !quoted;
      plain[i] = ' ';
    } else if (quoted && std::string_view("\t;|,\n").find(plain[i]) != std::string_view::npos) {
      plain[i] = plain[i] == ',' ? '.' : '_';
    }
  }
  return plain;
}

/// The rows that a separator splits.
struct Splits {
  std::size_t rows = 0;
  std::size_t with_number = 0;
  std::size_t last_line = 0;  ///< Of those with a number.
};

Splits splits_by(std::string_view text, char separator) {
  Splits splits;
  RowSplitter splitter(text, separator);
  for (auto row = splitter.next(); row; row = splitter.next()) {
    // A tab at the end of a line is a slip, and a semicolon there is a habit.
    if ((separator == ';' ? row->cells.size() : row->filled()) < 2) continue;
    ++splits.rows;
    // A value with a unit still shows where the columns part.
    const auto numeric = [](const std::string& cell) {
      return looks_like_number(cell) || (cell.size() < 24 && cell.find_first_of("0123456789") == 0 &&
                                         cell.find_first_of(",;\t|") == std::string::npos);
    };
    if (std::none_of(row->cells.begin(), row->cells.end(), numeric)) continue;
    ++splits.with_number;
    splits.last_line = row->line;
  }
  return splits;
}

}  // namespace

const std::string& SheetRow::cell(std::size_t column) const {
  static const std::string kNothing;
  return column < cells.size() ? cells[column] : kNothing;
}

std::size_t SheetRow::filled() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

std::string SheetRow::quoted() const {
  std::size_t length = std::min<std::size_t>({text.size(), text.find('\n'), 80});
  while (length < text.size() && continues_character(text[length])) ++length;
  return "`" + std::string(text.substr(0, length)) + (length < text.size() ? "...`" : "`");
}

void SheetRow::reject(const std::string& why) const {
  throw std::invalid_argument("row " + std::to_string(line) + ": " + why);
}

/// The others win over a comma, which may be a decimal mark, if they split most rows of numbers, or the last
/// one and another row: titles may outnumber the data.
char find_separator(std::string_view text) {
  if (text.starts_with("sep=") && text.size() > 5 && text[5] == '\n') return text[4];
  constexpr std::array kCandidates = {'\t', ';', '|', ','};
  const std::string plain = without_quoted_separators(text);
  std::array<Splits, kCandidates.size()> splits;
  Splits most;
  for (std::size_t c = 0; c < splits.size(); ++c) {
    splits[c] = splits_by(plain, kCandidates[c]);
    most.with_number = std::max(most.with_number, splits[c].with_number);
    most.last_line = std::max(most.last_line, splits[c].last_line);
  }
  for (std::size_t c = 0; c < splits.size(); ++c) {
    const bool splits_last = splits[c].last_line == most.last_line && splits[c].rows > 1;
    if (2 * splits[c].with_number > most.with_number || splits_last) return kCandidates[c];
  }
  return ',';
}

Sheet parse_sheet(std::string_view text, char separator) {
  Sheet sheet{separator, {}};
  RowSplitter splitter(text, sheet.separator);
  for (auto row = splitter.next(); row; row = splitter.next()) sheet.rows.push_back(std::move(*row));
  if (splitter.unclosed_quote() != 0) {
    throw std::invalid_argument("row " + std::to_string(splitter.unclosed_quote()) +
                                ": a quote opens and never closes");
  }
  return sheet;
}

}  // namespace nashlag
