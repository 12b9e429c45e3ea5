#include "experiments/read/sheet.h"

#include <algorithm>
#include <optional>
#include <stdexcept>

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
      SheetRow row{line_, {}};
      do {
        row.cells.push_back(cell());
      } while (at_ < text_.size() && text_[at_++] == separator_);
      ++line_;
      if (std::any_of(row.cells.begin(), row.cells.end(),
                      [](const std::string& cell) { return !cell.empty(); }))
        return row;
    }
    return std::nullopt;
  }

  std::size_t unclosed_quote() const { return unclosed_quote_; }

 private:
  std::string cell() {
    std::string text;
    while (at_ < text_.size() && text_[at_] == ' ') ++at_;
    if (at_ < text_.size() && text_[at_] == '"') read_quoted(text);
    for (; at_ < text_.size() && text_[at_] != separator_ && text_[at_] != '\n'; ++at_) text += text_[at_];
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

/// A tab or semicolon wins over a comma, which may be a decimal mark, if it splits most rows, or the last one
/// and another: title rows may outnumber the data.
char find_separator(std::string_view text) {
  if (text.starts_with("sep=") && text.size() > 5 && text[5] == '\n') return text[4];
  for (const char candidate : {'\t', ';'}) {
    RowSplitter splitter(text, candidate);
    std::size_t rows = 0;
    std::size_t split = 0;
    bool last_is_split = false;
    for (auto row = splitter.next(); row && rows < 200; row = splitter.next(), ++rows) {
      last_is_split = std::any_of(row->cells.begin() + 1, row->cells.end(),
                                  [](const std::string& cell) { return !cell.empty(); }) ||
                      (candidate == ';' && row->cells.size() > 1);
      split += last_is_split ? 1 : 0;
    }
    if (2 * split > rows || (last_is_split && split > 1)) return candidate;
  }
  return ',';
}

}  // namespace

Sheet parse_sheet(std::string_view text, char separator) {
  Sheet sheet{separator != 0 ? separator : find_separator(text), {}};
  RowSplitter splitter(text, sheet.separator);
  for (auto row = splitter.next(); row; row = splitter.next()) sheet.rows.push_back(std::move(*row));
  if (splitter.unclosed_quote() != 0) {
    throw std::invalid_argument("row " + std::to_string(splitter.unclosed_quote()) +
                                ": a quote opens and never closes");
  }
  return sheet;
}

}  // namespace nashlag
