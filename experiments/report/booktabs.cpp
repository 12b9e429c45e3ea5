#include "experiments/report/booktabs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "core/input/characters.h"
#include "experiments/common/tex.h"
#include "experiments/store/ledger.h"

namespace nashlag {
namespace {

/// In characters. A table that is wider than the first breaks its longest texts, down to the second.
constexpr std::size_t kUsualLine = 52;
constexpr std::size_t kNarrowestText = 14;

std::optional<std::string> tex_number(std::string_view text) {
  if (text == "?") return "?";
  if (text.ends_with(kInfinite) && text.size() <= kInfinite.size() + 1)
    return text[0] == '-' ? R"(-\infty)" : R"(\infty)";
  double value = 0;
  if (text.empty() || std::from_chars(text.begin(), text.end(), value).ptr != text.end() ||
      !std::isfinite(value))
    return std::nullopt;
  const std::size_t power = text.find('e');
  if (power == std::string_view::npos) return std::string(text);
  return fmt::format(R"({}{{\times}}10^{{{}}})", text.substr(0, power),
                     std::atoi(std::string(text.substr(power + 1)).c_str()));
}

/// A number as `brief` writes it, with or without its interval.
std::optional<std::string> tex_estimate(std::string_view text) {
  const std::size_t open = text.find(" [");
  const std::size_t comma = text.find(", ");
  const auto value = tex_number(text.substr(0, open));
  if (!value || open == std::string_view::npos) return value ? "$" + *value + "$" : value;
  if (comma == std::string_view::npos || comma < open || !text.ends_with(']')) return std::nullopt;
  const auto low = tex_number(text.substr(open + 2, comma - open - 2));
  const auto high = tex_number(text.substr(comma + 2, text.size() - comma - 3));
  if (!low || !high) return std::nullopt;
  return fmt::format(R"(${}$ {{\scriptsize\mbox{{$[{}, {}]$}}}})", *value, *low, *high);
}

/// In characters, for the columns that break their texts, and 0 for the others.
std::vector<std::size_t> broken_widths(const Table& table) {
  std::vector<std::size_t> widths(table.header.size());
  std::vector<std::size_t> least(widths.size(), kNarrowestText);
  for (std::size_t c = 0; c < widths.size(); ++c) {
    const auto admit = [&](const std::string& entry) {
      widths[c] = std::max(widths[c], characters_in(entry));
      const std::size_t interval =
          tex_estimate(entry) ? entry.size() - std::min(entry.find(' '), entry.size()) : 0;
      least[c] = std::max(least[c], interval);
      for (const std::string& word : tex_words(tex_text(entry)))
        least[c] = std::max(least[c], characters_in(plain_text(word)));
    };
    admit(table.header[c]);
    for (const std::vector<std::string>& row : table.rows) admit(row[c]);
  }
  const auto width_under = [&](std::size_t c, std::size_t limit) {
    return std::min(widths[c], std::max(limit, least[c]));
  };
  std::size_t limit = kUsualLine;
  for (; limit > kNarrowestText; --limit) {
    std::size_t total = 0;
    for (std::size_t c = 0; c < widths.size(); ++c) total += width_under(c, limit) + 2;
    if (total <= kUsualLine) break;
  }
  for (std::size_t c = 0; c < widths.size(); ++c)
    widths[c] = width_under(c, limit) < widths[c] ? width_under(c, limit) : 0;
  return widths;
}

}  // namespace

std::string as_booktabs(const CaptionedTable& shown) {
  const Table& table = shown.tex ? shown.tex->table : shown.table;
  const std::vector<std::size_t> widths = broken_widths(shown.table);
  const auto line_of = [&](const std::vector<std::string>& row) {
    std::vector<std::string> entries;
    for (std::size_t c = 0; c < row.size(); ++c) {
      const std::string entry = tex_estimate(row[c]).value_or(shown.tex ? row[c] : tex_text(row[c]));
      // The end of the row before would take a bracket or a star for its own.
      entries.push_back(widths[c] > 0                                      ? R"(\nashlagragged )" + entry
                        : entry.starts_with('[') || entry.starts_with('*') ? "{}" + entry
                                                                           : entry);
    }
    return fmt::format("{} \\\\\n", fmt::join(entries, " & "));
  };
  std::string columns;
  for (const std::size_t width : widths)
    columns += width > 0 ? fmt::format("p{{{:g}em}}", 0.52 * static_cast<double>(width)) : "l";
  std::string rows;
  for (const std::vector<std::string>& row : table.rows) rows += line_of(row);
  std::string caption = shown.tex ? shown.tex->caption : tex_text(shown.caption);
  std::ranges::replace_if(
      caption, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return fmt::format(R"({} \input it inside a table, with the packages booktabs and graphicx.
% \caption{{{}}}
\begingroup
\def\nashlagragged{{\rightskip 0pt plus 1fil\relax}}%
\setlength\tabcolsep{{4pt}}%
\setbox0\hbox{{\begin{{tabular}}{{@{{}}{}@{{}}}}
\toprule
{}\midrule
{}\bottomrule
\end{{tabular}}}}%
\ifdefined\resizebox\ifdim\wd0>\linewidth\setbox0\hbox{{\resizebox{{\linewidth}}{{!}}{{\copy0}}}}\fi\fi
\leavevmode\box0
\endgroup
)",
                     kTexMark, caption, columns, line_of(table.header), rows);
}

}  // namespace nashlag
