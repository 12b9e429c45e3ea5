#include "experiments/read/formats/tntp_lines.h"

#include <fmt/ranges.h>
#include <charconv>
#include <cmath>

#include "experiments/read/formats/words.h"

namespace nashlag {
namespace {

/// These hold no value.
constexpr std::array kMarks = {"end of metadata", "original header"};

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

void split_words(std::string_view text, std::vector<std::string_view>& words) {
  words.clear();
  for (text = without_blanks(text); !text.empty(); text = without_blanks(text.substr(words.back().size()))) {
    std::string_view word = text.substr(0, text.find_first_of(" \t\r\v\f:;"));
    // A comma that ends a word, or stands before a destination, parts two trips. Any other is in a number.
    if (word.ends_with(',') || without_blanks(text.substr(word.size())).starts_with(':'))
      word = word.substr(0, word.rfind(','));
    words.push_back(word.empty() ? text.substr(0, 1) : word);
  }
}

}  // namespace

TntpLines::TntpLines(std::string_view text, const std::string& file)
    : rest_(text), file_(std::make_shared<const std::string>(file)) {
  advance();
  has_data_ = true;
}

void TntpLines::advance() {
  for (words_.clear(); words_.empty() && !rest_.empty();) {
    const std::string_view whole = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(whole.size() + 1, rest_.size()));
    ++line_;
    const std::string_view line = without_blanks(whole.substr(0, whole.find('~')));
    if (line.starts_with('<')) {
      read_metadatum(line);
    } else if (!line.empty()) {
      split_words(line, words_);
    } else if (!has_data_ && in_lower_case(whole).find("init_node") != std::string::npos) {
      split_words(whole.substr(whole.find('~') + 1), heading_);
    }
  }
}

void TntpLines::read_metadatum(std::string_view line) {
  if (has_data_) reject("metadata in <angle brackets> must come before the data");
  const std::size_t close = line.find('>');
  if (close == std::string_view::npos) reject("the > that closes the name of the metadata is missing");
  std::vector<std::string_view> words;
  split_words(line.substr(1, close - 1), words);
  const std::string name = in_lower_case(fmt::to_string(fmt::join(words, " ")));
  if (std::ranges::count(kMarks, name) > 0) return;
  metadata_.push_back({name, line.substr(0, close + 1), without_blanks(line.substr(close + 1)), line_});
}

std::optional<TntpLines::Metadatum> TntpLines::take_metadatum(const std::string& name) {
  std::optional<Metadatum> found;
  for (const Metadatum& given : metadata_) {
    if (given.name != name) continue;
    if (found) reject_line(file(), given.line, shown_word(given.written) + " is given twice");
    found = given;
  }
  std::erase_if(metadata_, [&](const Metadatum& given) { return given.name == name; });
  return found;
}

void TntpLines::warn_of_other_metadata(Listener& listener) const {
  for (const Metadatum& given : std::span(metadata_).first(std::min(metadata_.size(), kMaxWarnings)))
    listener.warn(fmt::format("{}: line {}: {} means nothing to nashlag in this file, and is ignored", file(),
                              given.line, shown_word(given.written)));
}

Value TntpLines::number_at(std::size_t line, std::string_view word, std::string_view what) const {
  const std::optional<double> number = tntp_number(word);
  if (!number) {
    reject_line(
        file(), line,
        fmt::format("{} is {}, but must be a finite number{}", what, shown_word(word),
                    word.find(',') == std::string_view::npos ? "" : ", with a decimal point and no commas"));
  }
  return {.kind = Value::Kind::kNumber,
          .number = *number + 0.0,
          .file = file_,
          .row = static_cast<std::uint32_t>(line),
          .counts_lines = true};
}

Value TntpLines::column() const { return {.kind = Value::Kind::kList, .file = file_, .counts_lines = true}; }

void TntpLines::reject(std::string_view cause) const {
  reject_line(file(), std::max<std::size_t>(line_, 1), cause);
}

std::optional<double> tntp_number(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
  return error == std::errc() && end == word.end() && std::isfinite(number) ? std::optional(number)
                                                                            : std::nullopt;
}

}  // namespace nashlag
