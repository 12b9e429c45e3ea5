#include "core/formula/names.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>

#include "core/formula/limits.h"
#include "core/formula/spelling.h"
#include "core/input/value.h"

namespace nashlag::formula {
namespace {

struct Signature {
  std::string_view name;
  std::size_t least;
  std::size_t most;
  std::string_view second = {};  ///< The name by which its second argument may be given.
};

constexpr std::size_t kAny = kMaxFormulaBytes;
/// In the order of `Function`.
constexpr std::array<Signature, 16> kSignatures = {{{"exp", 1, 1},
                                                    {"log", 1, 2},
                                                    {"sqrt", 1, 1},
                                                    {"abs", 1, 1},
                                                    {"tanh", 1, 1},
                                                    {"sin", 1, 1},
                                                    {"cos", 1, 1},
                                                    {"pow", 2, 2},
                                                    {"min", 1, kAny},
                                                    {"max", 1, kAny},
                                                    {"sum", 1, 2, "start"},
                                                    {"prod", 1, 1},
                                                    {"len", 1, 1},
                                                    {"range", 1, 3},
                                                    {"zip", 1, kAny},
                                                    {"enumerate", 1, 2, "start"}}};

const Signature* signature_of(std::string_view name) {
  const std::string plain = plain_spelling(name);
  const auto at =
      std::find_if(kSignatures.begin(), kSignatures.end(), [&](const Signature& s) { return s.name == plain; });
  return at == kSignatures.end() ? nullptr : &*at;
}

void place_named_arguments(Syntax& call, const Signature& signature) {
  for (std::size_t p = 1; p < call.parts.size(); ++p) {
    if (call.parts[p].kind != Syntax::kNamedArgument) continue;
    const Place name = call.parts[p].parts[0].place;
    if (p != 2 || name.text() != signature.second) {
      name.reject(signature.second.empty()
                      ? fmt::format("{} takes no argument by name; to compare, write ==", signature.name)
                      : fmt::format("{} takes only its second argument by name, as {}=", signature.name,
                                    signature.second));
    }
    Syntax value = std::move(call.parts[p].parts[1]);
    call.parts[p] = std::move(value);
  }
}

/// A name may differ from a known one only by a letter of another alphabet, or by how an accent is written.
std::string look_alikes(std::string_view name, std::vector<std::string> names) {
  constexpr std::size_t kMaxShown = 8;
  names.emplace(names.begin(), name.substr(0, 40));
  std::erase_if(names, [](const std::string& one) { return code_points_of(one).empty(); });
  names.resize(std::min(names.size(), kMaxShown));
  for (std::string& one : names) one = fmt::format("\"{}\" has {}", one, code_points_of(one));
  return names.empty() ? "" : fmt::format(". Different letters can look alike: {}", fmt::join(names, ", "));
}

void gather_free(Syntax& syntax) {
  for (const Syntax& part : syntax.parts)
    syntax.free.insert(syntax.free.end(), part.free.begin(), part.free.end());
  std::sort(syntax.free.begin(), syntax.free.end());
  syntax.free.erase(std::unique(syntax.free.begin(), syntax.free.end()), syntax.free.end());
}

}  // namespace

void Names::add(const std::string& name, Syntax::Kind kind, std::size_t meaning, bool uses_player) {
  scopes_[name] = {{kind, static_cast<std::uint32_t>(meaning), uses_player}};
  spellings_[plain_spelling(name)].insert(name);
}

const Names::Meaning* Names::find(std::string_view name) const {
  const auto spelled_so = [&](std::string_view spelling) {
    const auto at = scopes_.find(spelling);
    return at == scopes_.end() || at->second.empty() ? nullptr : &at->second.back();
  };
  if (const Meaning* meaning = spelled_so(name)) return meaning;
  const auto alike = spellings_.find(plain_spelling(name));
  if (alike == spellings_.end()) return nullptr;
  for (const std::string& spelling : alike->second) {
    if (const Meaning* meaning = spelled_so(spelling)) return meaning;
  }
  return nullptr;
}

void Names::resolve(Syntax& syntax) {
  if (syntax.kind == Syntax::kName) return resolve_name(syntax);
  if (syntax.kind == Syntax::kComprehension) return resolve_comprehension(syntax);
  if (syntax.kind == Syntax::kCall) resolve_function(syntax);
  for (Syntax& part : std::span(syntax.parts).subspan(syntax.kind == Syntax::kCall ? 1 : 0)) resolve(part);
  gather_free(syntax);
}

void Names::resolve_name(Syntax& name) const {
  const Meaning* meaning = find(name.place.text());
  if (meaning == nullptr) reject_unknown(name.place, false);
  if (meaning->kind == Syntax::kName)
    name.place.reject(name.place.quoted() +
                      " is not defined yet; an entry of \"define\" can use only those before it");
  name.kind = meaning->kind;
  name.meaning = meaning->number;
  if (name.kind == Syntax::kVariable) name.free = {name.meaning};
  if (meaning->uses_player) name.free = {kPlayerVariable};
}

void Names::resolve_function(Syntax& call) const {
  const Place& name = call.parts[0].place;
  if (find(name.text()) != nullptr)
    name.reject(name.quoted() + " is not a function; an index takes [ ], and a product needs its *");
  const Signature* signature = signature_of(name.text());
  if (signature == nullptr) reject_unknown(name, true);
  place_named_arguments(call, *signature);
  const std::size_t count = call.parts.size() - 1;
  if (count < signature->least || count > signature->most) {
    const std::size_t bound = std::clamp(count, signature->least, signature->most);
    call.place.reject(fmt::format("{} takes {}{} argument{}, not {}", name.text(),
                                  signature->least == signature->most ? ""
                                  : count < bound                     ? "at least "
                                                                      : "at most ",
                                  bound, bound == 1 ? "" : "s", count));
  }
  call.meaning = static_cast<std::uint32_t>(signature - kSignatures.data());
}

void Names::resolve_comprehension(Syntax& comprehension) {
  const std::size_t outer = bound_.size();
  const std::uint32_t first_own = variables_;
  for (Syntax& clause : std::span(comprehension.parts).subspan(1)) {
    if (clause.kind == Syntax::kFor) {
      resolve(clause.parts[1]);
      gather_free(clause);
      bind(clause.parts[0]);
    } else {
      resolve(clause);
    }
  }
  resolve(comprehension.parts[0]);
  for (; bound_.size() > outer; bound_.pop_back()) scopes_.find(bound_.back())->second.pop_back();
  gather_free(comprehension);
  std::erase_if(comprehension.free, [&](std::uint32_t variable) { return variable >= first_own; });
}

void Names::bind(Syntax& target) {
  for (Syntax& part : target.parts) bind(part);
  if (target.kind != Syntax::kName) return;
  if (bound_.size() == kMaxNesting)
    target.place.reject(fmt::format("is past the limit on nesting, {} variables at once", kMaxNesting));
  target.kind = Syntax::kVariable;
  target.meaning = variables_++;
  spellings_[plain_spelling(target.place.text())].emplace(target.place.text());
  scopes_[std::string(bound_.emplace_back(target.place.text()))].push_back({Syntax::kVariable, target.meaning});
}

void Names::reject_unknown(const Place& name, bool called) const {
  if (signature_of(name.text()) != nullptr)
    name.reject(fmt::format("{0} is a function; write {0}(...)", name.text()));
  if (name.text() == "ln") name.reject(R"(unknown function "ln"; did you mean "log"?)");
  std::vector<std::string> known;
  if (called) {
    for (const Signature& signature : kSignatures) known.emplace_back(signature.name);
  } else {
    for (const auto& [other, meanings] : scopes_) {
      if (!meanings.empty() && other.size() < 100) known.push_back(other);
    }
  }
  name.reject(fmt::format("unknown {} {}; {}{}", called ? "function" : "name", name.quoted(),
                          suggest(name.text(), known), look_alikes(name.text(), known)));
}

}  // namespace nashlag::formula
