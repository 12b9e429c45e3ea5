#include "experiments/common/tex.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <span>

#include "core/input/characters.h"

namespace nashlag {
namespace {

struct TexSymbol {
  std::string_view character;
  std::string_view command;
};

// clang-format off
constexpr auto kTextSymbols = std::to_array<TexSymbol>({
    {"\\", "textbackslash"}, {"^", "textasciicircum"}, {"~", "textasciitilde"}, {"<", "textless"},
    {">", "textgreater"}, {"|", "textbar"}, {"`", "textasciigrave"}, {"…", "ldots"}, {"−", "textminus"}});

/// Of two commands for one character, the first is written.
constexpr auto kMathSymbols = std::to_array<TexSymbol>({
    {"α", "alpha"}, {"β", "beta"}, {"γ", "gamma"}, {"δ", "delta"}, {"ε", "varepsilon"}, {"ϵ", "epsilon"},
    {"ζ", "zeta"}, {"η", "eta"}, {"θ", "theta"}, {"ι", "iota"}, {"κ", "kappa"}, {"λ", "lambda"}, {"μ", "mu"},
    {"ν", "nu"}, {"ξ", "xi"}, {"π", "pi"}, {"ρ", "rho"}, {"σ", "sigma"}, {"τ", "tau"}, {"υ", "upsilon"},
    {"φ", "varphi"}, {"ϕ", "phi"}, {"χ", "chi"}, {"ψ", "psi"}, {"ω", "omega"}, {"Γ", "Gamma"}, {"Δ", "Delta"},
    {"Θ", "Theta"}, {"Λ", "Lambda"}, {"Ξ", "Xi"}, {"Π", "Pi"}, {"Σ", "Sigma"}, {"Φ", "Phi"}, {"Ψ", "Psi"},
    {"Ω", "Omega"}, {"≤", "le"}, {"≤", "leq"}, {"≥", "ge"}, {"≥", "geq"}, {"≠", "ne"}, {"≈", "approx"},
    {"∼", "sim"}, {"∝", "propto"}, {"∞", "infty"}, {"×", "times"}, {"·", "cdot"}, {"±", "pm"}, {"→", "to"},
    {"∈", "in"}, {"∇", "nabla"}, {"∂", "partial"}, {"∑", "sum"}, {"√", "surd"}, {"√", "sqrt"}, {"‖", "Vert"},
    {"‖", "lVert"}, {"‖", "rVert"}, {"⋆", "star"}, {"∗", "ast"}, {"ℓ", "ell"}, {"⟨", "langle"}, {"⟩", "rangle"}});

constexpr auto kAccents = std::to_array<TexSymbol>({
    {"\u0302", "hat"}, {"\u0302", "widehat"}, {"\u0304", "bar"}, {"\u0304", "overline"}, {"\u0303", "tilde"}});

constexpr auto kNamedFunctions = std::to_array<std::string_view>({"log", "ln", "exp", "min", "max", "sup", "inf", "sin", "cos"});

constexpr auto kSubscripts = std::to_array<TexSymbol>({
    {"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"}, {"₄", "4"}, {"₅", "5"}, {"₆", "6"}, {"₇", "7"}, {"₈", "8"},
    {"₉", "9"}, {"₊", "+"}, {"₋", "-"}, {"ᵢ", "i"}, {"ⱼ", "j"}, {"ₖ", "k"}, {"ₙ", "n"}, {"ₛ", "s"}, {"ₜ", "t"}});
constexpr auto kSuperscripts = std::to_array<TexSymbol>({
    {"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"}, {"⁸", "8"},
    {"⁹", "9"}, {"⁺", "+"}, {"⁻", "-"}, {"ⁱ", "i"}, {"ⁿ", "n"}, {"*", "*"}, {"*", "⋆"}, {"*", "∗"}});
// clang-format on

/// The other half of the first symbol that has this half. Empty if there is none.
std::string_view command_for(std::span<const TexSymbol> symbols, std::string_view character) {
  const auto at = std::ranges::find(symbols, character, &TexSymbol::character);
  return at == symbols.end() ? "" : at->command;
}

std::string_view character_for(std::span<const TexSymbol> symbols, std::string_view command) {
  const auto at = std::ranges::find(symbols, command, &TexSymbol::command);
  return at == symbols.end() ? "" : at->character;
}

std::string_view take_character(std::string_view& text) {
  const std::string_view character = first_character(text);
  text.remove_prefix(character.size());
  return character;
}

/// pdfTeX stops at a letter that its fonts lack, where other engines only leave it out.
std::string tex_letter(std::string_view letter) {
  // LaTeX's first fonts lack these, but every installation has those of the encoding T1.
  const bool needs_t1 = std::string_view("ĄąĘęĮįŲųǪǫÐðÞþĐđŊŋ«»‹›‚„˛").find(letter) != std::string_view::npos;
  if (letter[0] == '\xC3' && !needs_t1) return std::string(letter);
  return fmt::format(
      R"(\ifdefined\Umathcode {0}\else\ifcsname u8:\detokenize{{{0}}}\endcsname{{{1}{0}}}\else?\fi\fi{{}})",
      letter, needs_t1 ? R"(\fontencoding{T1}\selectfont )" : R"(\renewcommand\TextSymbolUnavailable[1]{?})");
}

std::string tex_character(std::string_view character) {
  if (const auto command = command_for(kTextSymbols, character); !command.empty())
    return fmt::format("\\{}{{}}", command);
  if (const auto command = command_for(kMathSymbols, character); !command.empty())
    return fmt::format("\\ensuremath{{\\{}}}", command);
  if (const auto digit = command_for(kSubscripts, character); !digit.empty())
    return fmt::format("\\ensuremath{{_{}}}", digit);
  if (character.size() > 1) {
    const std::string_view sign = command_for(kSuperscripts, character);
    return sign.empty() ? tex_letter(character) : fmt::format("\\ensuremath{{^{}}}", sign);
  }
  const char c = character[0];
  if (std::string_view("#$%&_{}").find(c) != std::string_view::npos) return {'\\', c};
  if (c == '"') return R"(\texttt{\char34})";
  return {static_cast<unsigned char>(c) < ' ' || c == '\x7F' ? ' ' : c};
}

/// Reads TeX from the front of a text.
class TexReader {
 public:
  explicit TexReader(std::string_view tex) : rest_(tex) {}

  /// Up to the end of the group that is open, or of the text.
  std::string group(std::size_t depth) {
    std::string text;
    while (!rest_.empty() && (depth == 0 || rest_[0] != '}')) text += item(depth);
    if (!rest_.empty()) rest_.remove_prefix(1);
    return text;
  }

 private:
  static constexpr std::size_t kDeepest = 50;

  std::string item(std::size_t depth) {
    if (rest_.empty()) return {};
    const std::string_view character = take_character(rest_);
    if (character == "$") in_math_ = !in_math_;
    if (character == "$" || character == "}" || depth > kDeepest) return {};
    if (character == "{") return group(depth + 1);
    if (character == "\\") return command(depth + 1);
    if (character == "_" || character == "^") return script(character, item(depth + 1));
    if (character == "-" && in_math_ && depth == 0) return "−";
    return character == "~" ? " " : std::string(character);
  }

  std::string argument(std::size_t depth) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    return item(depth);
  }

  std::string command(std::size_t depth) {
    const auto is_letter = [](char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; };
    const std::string_view name(rest_.begin(), std::ranges::find_if_not(rest_, is_letter));
    if (name.empty()) {
      const std::string_view sign = rest_.empty() ? "" : take_character(rest_);
      if (sign == "(" || sign == ")" || sign == "!") return {};
      return std::string(sign == "|" ? "‖" : sign == "," || sign == ";" || sign == "\\" ? " " : sign);
    }
    rest_.remove_prefix(name.size());
    if (name == "ifdefined") return guarded_letter();
    if (name == "char" && rest_.starts_with("34")) return rest_.remove_prefix(2), "\"";
    if (name == "frac") {
      const std::string top = argument(depth);
      return top + "/" + argument(depth);
    }
    if (const auto accent = character_for(kAccents, name); !accent.empty())
      return argument(depth).append(accent);
    if (std::ranges::count(kNamedFunctions, name) > 0) return std::string(name);
    // Others, such as \mathrm, only change how their argument looks.
    return std::string(character_for(kTextSymbols, name)).append(character_for(kMathSymbols, name));
  }

  /// As `tex_letter` writes it.
  std::string guarded_letter() {
    constexpr std::string_view kStart = "\\Umathcode ";
    const std::size_t end = rest_.find("\\fi{}");
    if (!rest_.starts_with(kStart) || end == std::string_view::npos) return {};
    std::string letter(first_character(rest_.substr(kStart.size())));
    rest_.remove_prefix(end);
    return letter;
  }

  /// In small letters if all of it has them.
  static std::string script(std::string_view sign, const std::string& text) {
    std::string small;
    for (std::string_view rest = text; !rest.empty();) {
      const std::string_view character = character_for(
          sign == "_" ? std::span<const TexSymbol>(kSubscripts) : kSuperscripts, take_character(rest));
      if (character.empty()) return std::string(sign) + text;
      small += character;
    }
    return small;
  }

  std::string_view rest_;
  bool in_math_ = false;
};

}  // namespace

std::string tex_text(std::string_view text) {
  std::string tex;
  while (!text.empty()) {
    const std::string_view character = take_character(text);
    // TeX would join two of these into a dash or a quotation mark.
    if ((character == "-" || character == "'" || character == ",") && tex.ends_with(character)) tex += "{}";
    tex += tex_character(character);
  }
  return tex;
}

std::string plain_text(std::string_view tex) { return TexReader(tex).group(0); }

std::vector<std::string> tex_words(std::string_view tex) {
  std::vector<std::string> words(1);
  int depth = 0;
  bool in_math = false;
  bool in_command = false;  // A space ends a command's name, and is no gap.
  for (std::size_t at = 0; at < tex.size(); ++at) {
    const char c = tex[at] == '\n' ? ' ' : tex[at];
    if (c == ' ' && depth == 0 && !in_math && !in_command) {
      words.emplace_back();
      continue;
    }
    words.back() += c;
    in_command = in_command && std::isalpha(static_cast<unsigned char>(c)) != 0;
    if (c == '\\' && at + 1 < tex.size()) {
      const char next = words.back().append(1, tex[++at]).back();
      in_command = std::isalpha(static_cast<unsigned char>(next)) != 0;
      in_math = next == '(' || (in_math && next != ')');
    }
    depth += c == '{' ? 1 : c == '}' ? -1 : 0;
    in_math = in_math != (c == '$');
  }
  return words;
}

}  // namespace nashlag
