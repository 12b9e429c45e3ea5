#include "core/formula/spelling.h"

#include <fmt/format.h>

#include <array>
#include <bit>

#include "core/input/characters.h"

namespace nashlag::formula {
namespace {

/// Variants, and the plain letter of each.
constexpr std::array<std::pair<std::u32string_view, std::u32string_view>, 3> kVariants = {{
    {U"ªµºϐϑϒϓϔϕϖϰϱϲϴϵϹ𝚤𝚥𝟊𝟋", U"aμoβθΥΎΫφπκρςΘεΣıȷϜϝ"},
    {U"ℂℇℊℋℌℍℎℏℐℑℒℓℕℙℚℛℜℝℤ\u2126ℨ\u212A\u212Bℬℭℯℰℱℳℴℹℼℽℾℿⅅⅆⅇⅈⅉ", U"CƐgHHHhħIILlNPQRRRZΩZKÅBCeEFMoiπγΓΠDdeij"},
    {U"ᵢᵣᵤᵥᵦᵧᵨᵩᵪⁱⁿₐₑₒₓₔₕₖₗₘₙₚₛₜⱼ", U"iruvβγρφχinaeoxəhklmnpstj"},
}};

/// A block that repeats an alphabet in one style after another.
struct Alphabets {
  char32_t first;
  char32_t last;
  std::u32string_view letters;
};

constexpr std::u32string_view kLatin = U"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
constexpr std::u32string_view kDigits = U"0123456789";
constexpr std::array<Alphabets, 7> kAlphabets = {{
    {0x1D400, 0x1D6A3, kLatin},
    {0x1D6A8, 0x1D7C9, U"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ"},
    {0x1D7CE, 0x1D7FF, kDigits},
    {0xFF10, 0xFF19, kDigits},
    {0xFF21, 0xFF3A, kLatin},
    {0xFF3F, 0xFF3F, U"_"},
    {0xFF41, 0xFF5A, kLatin.substr(26)},
}};

constexpr char32_t kFirstLigature = 0xFB00;
constexpr std::array<std::string_view, 7> kLigatures = {"ff", "fi", "fl", "ffi", "ffl", "st", "st"};

char32_t code_point_of(std::string_view character) {
  const auto lead = static_cast<unsigned char>(character[0]);
  char32_t point = lead & 0x7F >> std::countl_one(lead);
  for (const char c : character.substr(1)) point = point << 6 | (c & 0x3F);
  return point;
}

/// Every plain letter here is below U+0800.
std::string utf8_of(char32_t letter) {
  if (letter < 0x80) return {static_cast<char>(letter)};
  return {static_cast<char>(0xC0 | letter >> 6), static_cast<char>(0x80 | (letter & 0x3F))};
}

std::string plain_form_of(std::string_view character) {
  if (character.size() == 1) return std::string(character);
  const char32_t point = code_point_of(character);
  for (const auto& [variants, plain] : kVariants) {
    if (const std::size_t at = variants.find(point); at != variants.npos) return utf8_of(plain[at]);
  }
  for (const auto& [first, last, letters] : kAlphabets) {
    if (point < first || point > last) continue;
    // Each Greek alphabet holds a nabla and a partial sign, which are no letters.
    const char32_t letter = letters[(point - first) % letters.size()];
    if (letter < 0x800) return utf8_of(letter);
  }
  return std::string(point - kFirstLigature < kLigatures.size() ? kLigatures[point - kFirstLigature]
                                                                : character);
}

}  // namespace

std::string plain_spelling(std::string_view name) {
  std::string plain;
  for (; !name.empty(); name.remove_prefix(first_character(name).size()))
    plain += plain_form_of(first_character(name));
  return plain;
}

std::string code_points_of(std::string_view name) {
  std::string points;
  for (; !name.empty(); name.remove_prefix(first_character(name).size())) {
    const std::uint32_t point = code_point_of(first_character(name));
    if (point >= 0x80) points += fmt::format("{}U+{:04X}", points.empty() ? "" : " ", point);
  }
  return points;
}

}  // namespace nashlag::formula
