// The characters of UTF-8 text.
#pragma once

#include <algorithm>
#include <string_view>

namespace nashlag {

inline bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

/// Of a text that is not empty.
inline std::string_view first_character(std::string_view text) {
  std::size_t size = 1;
  while (size < text.size() && continues_character(text[size])) ++size;
  return text.substr(0, size);
}

inline std::size_t characters_in(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), continues_character);
}

}  // namespace nashlag
