// Between plain text and TeX.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

/// TeX that shows the text as it is, whatever it holds.
std::string tex_text(std::string_view text);

/// What comes nearest to the TeX in plain text, for the formats that TeX does not typeset.
std::string plain_text(std::string_view tex);

/// Splits at the spaces outside braces and mathematics, where a line may end.
std::vector<std::string> tex_words(std::string_view tex);

}  // namespace nashlag
