// The files that gnuplot writes. It reports neither a failed write nor a format that it lacks.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace nashlag {

inline constexpr std::array kPictureKinds = {".svg", ".pdf", ".png", ".art.pdf", ".tex"};

/// gnuplot names the artwork after the TeX that goes with it, so it cannot write that under its last name.
inline std::string_view drawn_as(std::string_view kind) { return kind == ".tex" ? ".art.tex" : kind; }

/// U+2060, which no font shows. It keeps gnuplot from copying "&#x" and "]]>" into an SVG as markup, and
/// gnuplot 6 from drawing "\U+221E" as the character of that number.
inline constexpr std::string_view kWordJoiner = "\xE2\x81\xA0";

/// The picture with its text as the user wrote it, and without the time of drawing, so that equal figures are
/// equal bytes. Empty if it is cut short.
std::optional<std::string> finished_picture(std::string bytes, std::string_view kind);

/// gnuplot's TeX, in that font size, and made to find its artwork from any folder.
std::string portable_tex(std::string tex, const std::string& name, double font_size);

}  // namespace nashlag
