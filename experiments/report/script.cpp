#include "experiments/report/script.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/input/characters.h"
#include "experiments/common/tex.h"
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

/// At the usual size of 7 inches and 8 points.
constexpr double kUsualCharacters = 106;

/// Breaks at a space where there is one.
std::vector<std::string> wrapped(std::string text, std::size_t limit) {
  std::ranges::replace(text, '\n', ' ');
  std::vector<std::string> lines(1);
  for (const char c : text) {
    if (!continues_character(c) && characters_in(lines.back()) >= limit) {
      const std::size_t space = c == ' ' ? lines.back().size() : lines.back().rfind(' ');
      const bool has_word = space < lines.back().size() && lines.back().find_first_not_of(' ') < space;
      std::string rest = has_word ? lines.back().substr(space + 1) : "";
      if (has_word) lines.back().erase(space);
      lines.push_back(std::move(rest));
      if (c == ' ') continue;
    }
    lines.back() += c;
  }
  return lines;
}

std::vector<std::string> wrapped_tex(const std::string& tex, std::size_t limit) {
  std::vector<std::string> lines;
  for (const std::string& word : tex_words(tex)) {
    if (lines.empty() || characters_in(plain_text(lines.back() + " " + word)) > limit) {
      lines.push_back(word);
    } else {
      lines.back() += " " + word;
    }
  }
  return lines;
}

}  // namespace

Script::Script(const std::string& name, FigureStyle style) : name_(name), style_(std::move(style)) {
  lines_ = fmt::format(
      "# Redraw with `gnuplot {}.gp` in this folder. The look is set in the script loaded last.\n", name);
  lines_ += "set encoding utf8\n";
  keyword("name", name);
  for (const auto& [variable, value] : {std::pair("asked_width", style_.width),
                                        {"asked_height", style_.height},
                                        {"asked_font_points", style_.font_size}}) {
    if (value > 0) lines_ += fmt::format("{} = {:#}\n", variable, value);
  }
}

std::size_t Script::room(std::size_t margins) const {
  const double share =
      (style_.width > 0 ? style_.width / 7 : 1) * (style_.font_size > 0 ? 8 / style_.font_size : 1);
  return static_cast<std::size_t>(std::max(kUsualCharacters * share - static_cast<double>(margins), 10.0));
}

std::size_t Script::upright_room() const {
  if (style_.height == 0) return std::min<std::size_t>(room() * 6 / 10, 50);
  const double inches = style_.width > 0 ? style_.width : 7;
  return static_cast<std::size_t>(0.9 * static_cast<double>(room()) * style_.height / inches);
}

std::size_t Script::panel_columns(std::size_t panels) const {
  const std::size_t fitting = std::max<std::size_t>(room() / 24, 1);
  return std::min(panels <= 3   ? panels
                  : panels == 4 ? 2
                                : 3,
                  panels == 3 && fitting == 2 && style_.height == 0 ? 1 : fitting);
}

Script& Script::number(const std::string& variable, double value) {
  lines_ += fmt::format("{} = {}\n", variable, value);
  return *this;
}

Script& Script::numbers(const std::string& variable, const std::vector<double>& values) {
  lines_ += fmt::format("array {}[{}] = [{:e}]\n", variable, values.size(), fmt::join(values, ", "));
  return *this;
}

Script& Script::counts(const std::string& variable, const std::vector<std::size_t>& values) {
  lines_ += fmt::format("array {}[{}] = [{}]\n", variable, values.size(), fmt::join(values, ", "));
  return *this;
}

Script& Script::keyword(const std::string& variable, const std::string& value) {
  lines_ += fmt::format("{} = {}\n", variable, gnuplot_string(value));
  return *this;
}

Script::Lines Script::text(const std::string& variable, const std::string& value, std::size_t wrap,
                           bool is_tex) {
  std::vector<std::string> plain;
  std::vector<std::string> tex;
  Lines size;
  for (const std::string& line : is_tex ? wrapped_tex(value, wrap) : wrapped(value, wrap)) {
    size.width = std::max(size.width, characters_in(plain.emplace_back(is_tex ? plain_text(line) : line)));
    // gnuplot would take a bracket or a brace at the start for a position.
    tex.push_back(line.empty() ? "" : "\\relax " + (is_tex ? line : tex_text(line)));
  }
  keyword(variable, fmt::to_string(fmt::join(plain, "\n")));
  tex_lines_ += fmt::format("{} = {}\n", variable, gnuplot_string(fmt::to_string(fmt::join(tex, "\n"))));
  size.count = plain.size();
  return size;
}

Script& Script::label(const std::string& variable, const std::string& value, std::size_t wrap) {
  const Lines size = text(variable, value, wrap, style_.tex);
  lines_ += fmt::format("{0}_width = {1}; {0}_lines = {2}\n", variable, size.width, size.count);
  return *this;
}

Script& Script::texts(const std::string& variable, const std::vector<std::string>& values, std::size_t wrap) {
  return texts(variable, values, wrap, style_.tex);
}

Script& Script::texts(const std::string& variable, const std::vector<std::string>& values, std::size_t wrap,
                      bool is_tex) {
  lines_ += fmt::format("array {}[{}]\n", variable, std::max<std::size_t>(values.size(), 1));
  Lines most;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Lines size = text(fmt::format("{}[{}]", variable, i + 1), values[i], wrap, is_tex);
    most = {std::max(most.width, size.width), std::max(most.count, values[i].empty() ? 0 : size.count)};
  }
  lines_ += fmt::format("{0}_count = {1}; {0}_width = {2}; {0}_lines = {3}\n", variable, values.size(),
                        most.width, most.count);
  return *this;
}

Script& Script::axis_labels(const std::string& x, const std::string& y) {
  return label("x_label", x, std::min<std::size_t>(room(20), 60)).label("y_label", y, upright_room());
}

Script& Script::footnotes(const std::vector<std::string>& lines) {
  footnotes_ = lines;
  return *this;
}

std::vector<std::string> Script::note_lines(const std::vector<std::string>& notes) const {
  const std::size_t limit = room() < kFootnoteWidth - 2 ? room(5) : kFootnoteWidth;
  std::vector<std::string> lines;
  for (const std::string& note : notes) {
    const std::size_t first = lines.size();
    for (const std::string& line : wrapped(note, limit))
      lines.push_back((lines.size() > first ? "  " : "") + line);
  }
  return lines;
}

Figure Script::finish(const std::string& drawn_by, std::string caption, const std::vector<std::string>& notes,
                      std::string data) {
  // A figure of a chosen size is meant for a page, where a long list would crowd out its panels.
  constexpr std::size_t kMostListed = 4;
  std::vector<std::string> lines = note_lines(footnotes_);
  if (lines.size() > kMostListed && style_.width + style_.height > 0)
    lines = note_lines({"Each method is at its tuned values."});
  for (const std::string& line : note_lines(notes)) lines.push_back(line);
  texts("note", style_.note ? lines : std::vector<std::string>(), 2 * kFootnoteWidth, false);
  for (const std::string& note : notes) caption += " " + note;
  const std::string load = fmt::format("load \"{}\"\n", drawn_by);
  return {
      name_, std::move(caption), std::move(data),
      fmt::format("{0}{1}\n# `nashlag report` also has it drawn for LaTeX.\n"
                  "if (!exists(\"wants_tex\") || !exists(\"last_kind\")) {{ exit }}\nreset\nin_tex = 1\n{2}{1}",
                  lines_, load, tex_lines_),
      style_.font_size};
}

}  // namespace nashlag
