#include "experiments/report/script.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "core/input/characters.h"
#include "experiments/report/picture.h"

namespace nashlag {
namespace {

/// Backticks and @ would act before the string is even read, so they go in as octal codes. Versions of gnuplot
/// agree on those of three digits that do not start with 0.
std::string gnuplot_string(const std::string& text) {
  std::string out = "\"";
  for (const char c : text) {
    if ((c == 'x' && out.ends_with("&#")) || (c == '>' && out.ends_with("]]")))
      out.insert(out.size() - (c == 'x' ? 1 : 0), kWordJoiner);
    if (c == '+' && out.ends_with("\\134U")) out.insert(out.size() - 1, kWordJoiner);
    if (c == '\n') {
      out += "\\n";
    } else if (c == '"') {
      out += "\\\"";
    } else if ((c == '\xBE' || c == '\xBF') && out.ends_with("\xEF\xBF")) {
      out += '\xBD';  // XML has no U+FFFE or U+FFFF.
    } else if (c == '\\' || c == '`' || c == '@') {
      out += fmt::format("\\{:o}", static_cast<int>(c));
    } else {
      out += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return out + '"';
}

struct Wrapped {
  std::string text;
  std::size_t width = 0;
  std::size_t lines = 1;
};

/// Breaks at a space where there is one.
Wrapped wrapped(const std::string& text, std::size_t limit) {
  Wrapped result;
  std::size_t column = 0;
  std::size_t since_space = 0;
  for (const char c : text) {
    const bool starts_character = !continues_character(c);
    if (starts_character && column == limit) {
      if (since_space < column) {
        result.text[result.text.rfind(' ')] = '\n';
      } else {
        result.text += '\n';
        since_space = 0;
      }
      column = since_space;
      ++result.lines;
    }
    result.text += c == '\n' ? ' ' : c;
    if (!starts_character) continue;
    since_space = result.text.back() == ' ' ? 0 : since_space + 1;
    result.width = std::max(result.width, ++column);
  }
  return result;
}

}  // namespace

Script::Script(const std::string& name) : name_(name) {
  lines_ = fmt::format(
      "# Redraw with `gnuplot {}.gp` in this folder. The look is set in the script loaded last.\n", name);
  lines_ += "set encoding utf8\n";
  text("name", name);
}

Script& Script::number(const std::string& variable, double value) {
  lines_ += fmt::format("{} = {}\n", variable, value);
  return *this;
}

Script& Script::counts(const std::string& variable, const std::vector<std::size_t>& values) {
  lines_ += fmt::format("array {}[{}] = [{}]\n", variable, values.size(), fmt::join(values, ", "));
  return *this;
}

Script& Script::text(const std::string& variable, const std::string& value) {
  lines_ += fmt::format("{} = {}\n", variable, gnuplot_string(value));
  return *this;
}

Script& Script::texts(const std::string& variable, const std::vector<std::string>& values, std::size_t wrap) {
  lines_ += fmt::format("array {}[{}]\n", variable, std::max<std::size_t>(values.size(), 1));
  std::size_t width = 0;
  std::size_t lines = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Wrapped value = wrapped(values[i], wrap);
    text(fmt::format("{}[{}]", variable, i + 1), value.text);
    width = std::max(width, value.width);
    lines = std::max(lines, values[i].empty() ? 0 : value.lines);
  }
  lines_ +=
      fmt::format("{0}_count = {1}; {0}_width = {2}; {0}_lines = {3}\n", variable, values.size(), width, lines);
  return *this;
}

Script& Script::axis_labels(const std::string& x, const std::string& y) {
  for (const auto& [variable, label] : {std::pair("x_label", wrapped(x, 60)), {"y_label", wrapped(y, 50)}}) {
    text(variable, label.text);
    lines_ += fmt::format("{0}_width = {1}; {0}_lines = {2}\n", variable, label.width, label.lines);
  }
  return *this;
}

Script& Script::footnotes(const std::vector<std::string>& lines) {
  for (const std::string& line : lines) {
    std::istringstream parts(wrapped(line, kFootnoteWidth).text);
    for (std::string part, indent; std::getline(parts, part); indent = "    ")
      footnotes_.push_back(indent + part);
  }
  return *this;
}

Figure Script::finish(const std::string& drawn_by, std::string caption, const std::vector<std::string>& notes,
                      std::string data) {
  texts("note", footnotes(notes).footnotes_, 120);
  for (const std::string& note : notes) caption += " " + note;
  return {name_, std::move(caption), std::move(data), lines_ + fmt::format("load \"{}\"\n", drawn_by)};
}

std::size_t panel_columns(std::size_t panels) { return panels <= 3 ? panels : panels == 4 ? 2 : 3; }

}  // namespace nashlag
