// Recursive descent, a function for each level of Python's precedence.
#include "core/formula/syntax.h"

#include <fmt/format.h>

#include "core/formula/limits.h"
#include "core/formula/tokens.h"

namespace nashlag::formula {
namespace {

using Joints = std::initializer_list<std::pair<std::string_view, Operator>>;

class Parser {
 public:
  explicit Parser(const Input& formula) : tokens_(tokens_of(formula)) {}

  Syntax whole() {
    Syntax result = choice();
    if (next().kind == Token::kEnd) return result;
    if (sees(")") || sees("]")) next().place.reject(next().place.quoted() + " closes nothing");
    if (sees("for")) next().place.reject("a \"for\" must stand inside sum(...) or [...]");
    reject_next("an operator");
  }

 private:
  const Token& next() const { return tokens_[at_]; }
  const Place& last() const { return tokens_[at_ - 1].place; }
  bool sees(std::string_view symbol) const {
    return next().kind == Token::kSymbol && next().place.text() == symbol;
  }

  bool take(std::string_view symbol) { return sees(symbol) && ++at_ > 0; }

  [[noreturn]] void reject_next(std::string_view wanted) const {
    if (sees("=")) {
      next().place.reject(
          R"("=" has no meaning here; compare with ==, and give a formula its name under "define")");
    }
    const bool follows_value =
        at_ > 0 && (tokens_[at_ - 1].kind != Token::kSymbol || last().text() == ")" || last().text() == "]");
    const bool starts_value = next().kind == Token::kName || next().kind == Token::kNumber || sees("(");
    next().place.reject(
        fmt::format("expected {}, but {}{}", wanted,
                    next().kind == Token::kEnd ? "the formula ends" : "found " + next().place.quoted(),
                    follows_value && starts_value ? "; a product needs its *" : ""));
  }

  void expect(std::string_view symbol) {
    if (!take(symbol)) reject_next(fmt::format("\"{}\"", symbol));
  }

  void close(const Place& opening) {
    const char* const closing = opening.text() == "(" ? ")" : "]";
    if (next().kind == Token::kEnd)
      opening.reject(fmt::format("this {} is never closed by \"{}\"", opening.quoted(), closing));
    expect(closing);
  }

  void deepen() {
    if (++depth_ > kMaxNesting)
      next().place.reject(fmt::format("is past the limit on nesting, {} levels", kMaxNesting));
  }

  template <class Result>
  Result nested(Result (Parser::*rule)()) {
    const std::size_t depth = depth_;
    deepen();
    Result result = (this->*rule)();
    depth_ = depth;
    return result;
  }

  /// It ends with the last token taken.
  template <class... Parts>
  Syntax node(Syntax::Kind kind, const Place& start, Parts&&... parts) const {
    Syntax result{kind, start.up_to(last())};
    (result.parts.push_back(std::forward<Parts>(parts)), ...);
    return result;
  }

  Operator take_joint(Joints joints) {
    for (const auto& [symbol, joint] : joints) {
      if (!take(symbol)) continue;
      if (joint == Operator::kNotIn) expect("in");
      return joint;
    }
    return Operator::kNone;
  }

  Syntax chain(Syntax::Kind kind, Joints joints, Syntax (Parser::*operand)()) {
    const Place start = next().place;
    Syntax first = (this->*operand)();
    Operator joint = take_joint(joints);
    if (joint == Operator::kNone) return first;
    Syntax result = node(kind, start, std::move(first));
    for (; joint != Operator::kNone; joint = take_joint(joints))
      result.parts.emplace_back((this->*operand)()).joint = joint;
    result.place.end = last().end;
    return result;
  }

  Syntax choice() {
    const Place start = next().place;
    Syntax value = either();
    if (!take("if")) return value;
    Syntax condition = either();
    expect("else");
    Syntax otherwise = nested(&Parser::choice);
    return node(Syntax::kChoice, start, std::move(value), std::move(condition), std::move(otherwise));
  }

  Syntax either() { return chain(Syntax::kLogic, {{"or", Operator::kOr}}, &Parser::both); }
  Syntax both() { return chain(Syntax::kLogic, {{"and", Operator::kAnd}}, &Parser::negation); }

  Syntax negation() {
    const Place start = next().place;
    return take("not") ? node(Syntax::kNot, start, nested(&Parser::negation)) : comparison();
  }

  Syntax comparison() {
    using enum Operator;
    return chain(Syntax::kComparison,
                 {{"==", kEqual},
                  {"!=", kUnequal},
                  {"<", kLess},
                  {"<=", kAtMost},
                  {">", kGreater},
                  {">=", kAtLeast},
                  {"in", kIn},
                  {"not", kNotIn}},
                 &Parser::sum);
  }

  Syntax sum() {
    return chain(Syntax::kArithmetic, {{"+", Operator::kPlus}, {"-", Operator::kMinus}}, &Parser::product);
  }

  Syntax product() {
    using enum Operator;
    return chain(Syntax::kArithmetic, {{"*", kTimes}, {"/", kOver}, {"//", kWholeOver}, {"%", kModulo}},
                 &Parser::factor);
  }

  Syntax factor() {
    const Place start = next().place;
    if (take("-") || take("+")) {
      Syntax result = node(Syntax::kSigned, start, nested(&Parser::factor));
      result.number = start.text() == "-" ? -1 : 1;
      return result;
    }
    Syntax base = postfix();
    if (!take("**") && !take("^")) return base;
    return node(Syntax::kPower, start, std::move(base), nested(&Parser::factor));
  }

  Syntax postfix() {
    const std::size_t depth = depth_;
    const Place start = next().place;
    Syntax result = atom();
    if (result.kind == Syntax::kName && take("(")) {
      Syntax given = nested(&Parser::arguments);
      result = node(Syntax::kCall, start, std::move(result));
      if (given.kind == Syntax::kComprehension) {
        result.parts.push_back(std::move(given));
      } else {
        std::move(given.parts.begin(), given.parts.end(), std::back_inserter(result.parts));
      }
    }
    while (take("[")) {
      deepen();
      result = subscript(start, std::move(result));
    }
    depth_ = depth;
    return result;
  }

  Syntax subscript(const Place& start, Syntax list) {
    const Place opening = last();
    const auto part = [&] { return sees(":") || sees("]") ? Syntax{Syntax::kLeftOut, opening} : choice(); };
    Syntax index = sees(":") ? part() : choice();
    if (sees(",")) next().place.reject("an index is one number; write a[j][k]");
    if (!take(":")) {
      close(opening);
      return node(Syntax::kIndex, start, std::move(list), std::move(index));
    }
    Syntax end = part();
    Syntax step = take(":") ? part() : Syntax{Syntax::kLeftOut, opening};
    close(opening);
    return node(Syntax::kSlice, start, std::move(list), std::move(index), std::move(end), std::move(step));
  }

  Syntax atom() {
    const Token& token = next();
    if (token.kind == Token::kNumber || token.kind == Token::kName) {
      ++at_;
      if (token.kind == Token::kName) return {Syntax::kName, token.place};
      const bool is_integer = token.place.text().find_first_of(".eE") == std::string_view::npos;
      return {Syntax::kNumber, token.place, {}, token.number, is_integer ? Type::kInteger : Type::kFloat};
    }
    if (!take("(") && !take("[")) reject_next("a number, a name or a bracket");
    auto [inner, lone] = nested(&Parser::bracketed);
    return lone && token.place.text() == "(" ? std::move(inner.parts[0]) : std::move(inner);
  }

  struct Bracketed {
    Syntax syntax;
    bool lone;  ///< One item, and no comma.
  };

  Bracketed bracketed() { return items_of(&Parser::choice); }
  Syntax arguments() { return items_of(&Parser::argument).syntax; }

  Syntax argument() {
    if (next().kind != Token::kName || tokens_[at_ + 1].place.text() != "=") return choice();
    Syntax name = atom();
    const Place start = name.place;
    expect("=");
    return node(Syntax::kNamedArgument, start, std::move(name), choice());
  }

  /// From after the opening bracket: a list or a comprehension.
  Bracketed items_of(Syntax (Parser::*item)()) {
    const Place opening = last();
    Syntax result{Syntax::kList, opening};
    bool open = true;
    for (; open && !sees(")") && !sees("]") && next().kind != Token::kEnd; open = take(","))
      result.parts.push_back((this->*item)());
    if (!open && result.parts.size() == 1 && result.parts[0].kind != Syntax::kNamedArgument && sees("for"))
      add_clauses(result);
    result.type = opening.text() == "["          ? Type::kList
                  : result.kind == Syntax::kList ? Type::kTuple
                                                 : Type::kIterator;
    close(opening);
    result.place.end = last().end;
    const bool lone = !open && result.parts.size() == 1;
    return {std::move(result), lone};
  }

  void add_clauses(Syntax& comprehension) {
    comprehension.kind = Syntax::kComprehension;
    while (take("for") || take("if")) {
      const Place start = last();
      deepen();
      if (start.text() == "if") {
        comprehension.parts.push_back(either());
        continue;
      }
      Syntax names = targets();
      expect("in");
      comprehension.parts.push_back(node(Syntax::kFor, start, std::move(names), either()));
    }
  }

  Syntax targets() {
    Syntax result{Syntax::kList, next().place};
    do {
      if (take("(")) {
        const Place opening = last();
        result.parts.push_back(nested(&Parser::targets));
        close(opening);
      } else {
        if (next().kind != Token::kName) reject_next("a name");
        result.parts.push_back(atom());
      }
    } while (take(","));
    result.place.end = last().end;
    return result.parts.size() == 1 ? std::move(result.parts[0]) : std::move(result);
  }

  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Syntax parse(const Input& formula) {
  if (formula.text().size() > kMaxFormulaBytes)
    formula.reject(fmt::format("is past the limit on length, {} bytes in a formula", kMaxFormulaBytes));
  return Parser(formula).whole();
}

}  // namespace nashlag::formula
