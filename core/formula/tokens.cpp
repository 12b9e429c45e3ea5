#include "core/formula/tokens.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "core/formula/spelling.h"
#include "core/input/characters.h"

namespace nashlag::formula {
namespace {

constexpr std::array<std::string_view, 7> kKeywords = {"for", "in", "if", "else", "and", "or", "not"};
/// The longer ones first.
constexpr std::array<std::string_view, 21> kSymbols = {"**", "//", "==", "!=", "<=", ">=", "+",
                                                       "-",  "*",  "/",  "^",  "%",  "<",  ">",
                                                       "(",  ")",  "[",  "]",  ",",  ":",  "="};

/// What comes along when a formula is copied from a paper, or from another language.
constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kHints = {{
    {"−–", "write -"},
    {"×·⋅∗", "write *"},
    {"÷∕", "write /"},
    {"²³", "write a power with **"},
    {"≤≥≠!", "write <=, >=, != or not"},
    {"∑", "write sum(... for j in range(N))"},
    {".", "write a function without its module, as in exp(x[i])"},
    {"|", "write abs(...), or \"or\""},
    {"&", "write \"and\""},
    {"{}", "write ( ) to group, and [ ] for an index"},
}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Beyond ASCII, all but the blocks of symbols count as letters, so that names can be Greek.
bool is_letter(std::string_view character) {
  const char c = character[0];
  if (static_cast<unsigned char>(c) < 0x80) return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  return plain_spelling(character) != character ||
         (character.size() > 1 && c != '\xC2' && c != '\xE2' && character != "×" && character != "÷");
}

bool is_space(std::string_view character) {
  return std::string_view(" \t\r\n\u00A0\u2009\u202F").find(character) != std::string_view::npos;
}

std::size_t word_length(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() &&
         (is_letter(first_character(text.substr(size))) || (size > 0 && is_digit(text[size]))))
    size += first_character(text.substr(size)).size();
  return size;
}

std::size_t number_length(std::string_view text) {
  const auto digit_at = [&](std::size_t at) { return at < text.size() && is_digit(text[at]); };
  const auto one_of = [&](std::size_t at, std::string_view choices) {
    return at < text.size() && choices.find(text[at]) != std::string_view::npos;
  };
  const auto past_digits = [&](std::size_t at) {
    while (digit_at(at)) at += one_of(at + 1, "_") && digit_at(at + 2) ? 2 : 1;
    return at;
  };
  if (!digit_at(text[0] == '.' ? 1 : 0)) return 0;
  std::size_t size = past_digits(0);
  if (one_of(size, ".")) size = past_digits(size + 1);
  const std::size_t exponent = size + (one_of(size + 1, "+-") ? 2 : 1);
  return one_of(size, "eE") && digit_at(exponent) ? past_digits(exponent) : size;
}

double number_at(const Place& place) {
  std::string digits(place.text());
  std::erase(digits, '_');
  double number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc())
    place.reject("this number is outside the range of a double");
  return number;
}

bool is_keyword(std::string_view word) {
  return std::find(kKeywords.begin(), kKeywords.end(), word) != kKeywords.end();
}

Token token_at(const Input& formula, std::uint32_t at) {
  const std::string_view rest = std::string_view(formula.text()).substr(at);
  const auto place = [&](std::size_t size) {
    return Place{&formula, at, at + static_cast<std::uint32_t>(size)};
  };
  if (const std::size_t size = number_length(rest); size > 0)
    return {Token::kNumber, place(size), number_at(place(size))};
  if (const std::size_t size = word_length(rest); size > 0)
    return {is_keyword(rest.substr(0, size)) ? Token::kSymbol : Token::kName, place(size)};
  for (const std::string_view symbol : kSymbols) {
    if (rest.starts_with(symbol)) return {Token::kSymbol, place(symbol.size())};
  }
  const Place stray = place(first_character(rest).size());
  std::string rule = stray.quoted() + " has no meaning in a formula";
  for (const auto& [characters, hint] : kHints) {
    if (characters.find(stray.text()) != std::string_view::npos) rule.append("; ").append(hint);
  }
  stray.reject(rule);
}

}  // namespace

std::vector<Token> tokens_of(const Input& formula) {
  const std::string_view text = formula.text();
  std::vector<Token> tokens;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view character = first_character(text.substr(at));
    if (character == "#") {
      at = std::min(text.find('\n', at), text.size());
    } else if (is_space(character)) {
      at += character.size();
    } else {
      at = tokens.emplace_back(token_at(formula, static_cast<std::uint32_t>(at))).place.end;
    }
  }
  const std::uint32_t end = tokens.empty() ? 0 : tokens.back().place.end;
  tokens.push_back({Token::kEnd, {&formula, end, end}});
  return tokens;
}

bool is_name(std::string_view text) {
  return !text.empty() && word_length(text) == text.size() && !is_keyword(text);
}

}  // namespace nashlag::formula
