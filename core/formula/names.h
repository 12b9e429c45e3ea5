#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/formula/syntax.h"

namespace nashlag::formula {

enum class Function {
  kExp,
  kLog,
  kSqrt,
  kAbs,
  kTanh,
  kSin,
  kCos,
  kPow,
  kMin,
  kMax,
  kSum,
  kProd,
  kLen,
  kRange,
  kZip,
  kEnumerate
};

/// The variable `i`.
inline constexpr std::uint32_t kPlayerVariable = 0;

/// Says what each name in a game's formulas stands for, also in branches that no player takes.
class Names {
 public:
  /// A later meaning replaces an earlier one. `kind` is `kName` for a definition that is still to come.
  void add(const std::string& name, Syntax::Kind kind, std::size_t meaning, bool uses_player = false);

  /// Fills in `meaning` and `free`. Throws `InputError`.
  void resolve(Syntax& syntax);

  /// Every `for` has variables of its own.
  std::size_t variables() const { return variables_; }

 private:
  struct Meaning {
    Syntax::Kind kind;
    std::uint32_t number;
    bool uses_player = false;
  };

  /// The very spelling comes first, so two names that differ only in the forms of their letters stay two.
  const Meaning* find(std::string_view name) const;
  void resolve_name(Syntax& name) const;
  void resolve_function(Syntax& call) const;
  void resolve_comprehension(Syntax& comprehension);
  void bind(Syntax& target);
  [[noreturn]] void reject_unknown(const Place& name, bool called) const;

  std::map<std::string, std::vector<Meaning>, std::less<>> scopes_ = {
      {"i", {{Syntax::kVariable, kPlayerVariable}}}};
  /// The names that have been in `scopes_`, by their plain spelling.
  std::map<std::string, std::set<std::string>> spellings_ = {{"i", {"i"}}};
  std::vector<std::string_view> bound_;  ///< By the comprehensions in hand.
  std::uint32_t variables_ = kPlayerVariable + 1;
};

}  // namespace nashlag::formula
