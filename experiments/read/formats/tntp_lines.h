#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/input/value.h"
#include "experiments/common/listener.h"

namespace nashlag {

/// The lines of a TNTP file that hold data, one at a time. Metadata such as <NUMBER OF LINKS> 76 come before
/// them, and ~ starts a comment.
class TntpLines {
 public:
  struct Metadatum {
    std::string name;  ///< In lower case.
    std::string_view written, text;
    std::size_t line;
  };

  TntpLines(std::string_view text, const std::string& file);

  bool at_end() const { return words_.empty(); }
  void advance();
  /// A colon, a semicolon or a comma between trips is a word of its own.
  const std::vector<std::string_view>& words() const { return words_; }
  /// Those of the comment before the data that names the columns of a network, if there is one.
  const std::vector<std::string_view>& heading() const { return heading_; }

  std::optional<Metadatum> take_metadatum(const std::string& name);
  /// Of those that nobody has taken.
  void warn_of_other_metadata(Listener& listener) const;
  /// Each gives a number that remembers its line. `what` describes it for an error.
  Value number(std::string_view word, std::string_view what) const { return number_at(line_, word, what); }
  Value number(const Metadatum& given) const { return number_at(given.line, given.text, "its value"); }
  /// An empty list that remembers the file.
  Value column() const;

  const std::string& file() const { return *file_; }
  [[noreturn]] void reject(std::string_view cause) const;

 private:
  void read_metadatum(std::string_view line);
  Value number_at(std::size_t line, std::string_view word, std::string_view what) const;

  std::string_view rest_;
  std::shared_ptr<const std::string> file_;
  std::size_t line_ = 0;
  bool has_data_ = false;
  std::vector<std::string_view> words_, heading_;
  std::vector<Metadatum> metadata_;
};

std::optional<double> tntp_number(std::string_view word);

}  // namespace nashlag
