#include "experiments/report/picture.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/store/ledger.h"

namespace nashlag {
namespace {

void replace_all(std::string& text, const std::string& from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
}

/// With spaces, since a PDF lists the offsets of its parts.
void blank_date(std::string& pdf) {
  const std::size_t at = pdf.rfind("/CreationDate (");
  const std::size_t end = pdf.find(')', at);
  if (end != std::string::npos) pdf.replace(at, end + 1 - at, end + 1 - at, ' ');
}

}  // namespace

std::optional<std::string> finished_picture(std::string bytes, std::string_view kind) {
  const char* const ending = kind == ".svg"           ? "</svg>"
                             : kind.ends_with(".pdf") ? "%%EOF"
                             : kind == ".tex"         ? "\\endgroup"
                                                      : "IEND";
  if (bytes.find(ending, bytes.size() - std::min<std::size_t>(bytes.size(), 16)) == std::string::npos)
    return std::nullopt;
  if (kind == ".tex") replace_all(bytes, std::string(kWordJoiner), "");
  if (kind.ends_with(".pdf")) blank_date(bytes);
  if (kind == ".svg") {
    replace_all(bytes, fmt::format("&amp;{}#x", kWordJoiner), "&amp;#x");
    replace_all(bytes, fmt::format("]]{}>", kWordJoiner), "]]&gt;");
    replace_all(bytes, fmt::format("\\{}U+", kWordJoiner), "\\U+");
  }
  return bytes;
}

std::string portable_tex(std::string tex, const std::string& name, double font_size) {
  const std::string artwork = "{" + name + ".art}";
  if (const std::size_t at = tex.rfind(artwork); at != std::string::npos)
    tex.replace(at, artwork.size(), "{\\nashlagartwork}");
  tex.erase(tex.find_last_not_of('\n') + 1);
  return fmt::format(R"({0} \input it where the figure belongs, with the packages graphicx and xcolor.
% It typesets the words over {1}.art.pdf, which must stay beside it.
\begingroup
\fontsize{{{2:g}}}{{{3:g}}}\selectfont
\providecommand\color[2][]{{}}%
\def\nashlagartwork{{{1}.art.pdf}}%
\IfFileExists{{figures/{1}.art.pdf}}{{\def\nashlagartwork{{figures/{1}.art.pdf}}}}{{}}%
\ifdefined\CurrentFilePath\ifx\CurrentFilePath\empty\else\edef\nashlagartwork{{\CurrentFilePath/{1}.art.pdf}}\fi\fi
{4}
\endgroup
)",
                     kTexMark, name, font_size, 1.2 * font_size, tex);
}

}  // namespace nashlag
