#include "experiments/report/picture.h"

#include <fmt/format.h>

#include <algorithm>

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
  const char* const ending = kind == ".svg" ? "</svg>" : kind == ".pdf" ? "%%EOF" : "IEND";
  if (bytes.find(ending, bytes.size() - std::min<std::size_t>(bytes.size(), 16)) == std::string::npos)
    return std::nullopt;
  if (kind == ".pdf") blank_date(bytes);
  if (kind == ".svg") {
    replace_all(bytes, fmt::format("&amp;{}#x", kWordJoiner), "&amp;#x");
    replace_all(bytes, fmt::format("]]{}>", kWordJoiner), "]]&gt;");
    replace_all(bytes, fmt::format("\\{}U+", kWordJoiner), "\\U+");
  }
  return bytes;
}

}  // namespace nashlag
