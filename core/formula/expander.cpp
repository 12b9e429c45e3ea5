#include "core/formula/expander.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace nashlag::formula {
namespace {

// In steps.
constexpr std::size_t kListSteps = 40;
constexpr std::size_t kMemoSteps = 60;
constexpr std::size_t kWorthRemembering = 4 * kMemoSteps;

Item item_of(double number) { return {{number}}; }

/// Python's, which has the sign of the divisor.
double modulo(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

}  // namespace

Item Expander::list_of(Items items) {
  graph_.spend(kListSteps + 6 * items.size());
  return {{}, &lists_.emplace_back(std::move(items))};
}

std::size_t Expander::add_global(const Item& item) {
  globals_.push_back(item);
  return globals_.size() - 1;
}

std::size_t Expander::add_definition(const Syntax& syntax) {
  syntax.remembered = true;
  definitions_.push_back(&syntax);
  return definitions_.size() - 1;
}

Term Expander::expand(const Syntax& syntax, std::optional<std::size_t> player, std::size_t variables) {
  player_ = player;
  variables_.resize(variables);
  variables_[kPlayerVariable] = item_of(static_cast<double>(player.value_or(0)));
  return number(syntax);
}

Item Expander::evaluate(const Syntax& syntax) {
  graph_.spend(1);
  if (syntax.kind == Syntax::kVariable) return variables_[syntax.meaning];
  if (syntax.kind == Syntax::kGlobal) return globals_[syntax.meaning];
  if (syntax.kind == Syntax::kNumber) return item_of(syntax.number);
  if (++depth_ > kMaxDepth)
    reject(syntax.place,
           fmt::format("this is past the limit on nesting, {} levels with the formulas that lead here",
                       kMaxDepth));
  const bool may_be_slow = syntax.remembered ||
                           (syntax.kind >= Syntax::kList && syntax.kind <= Syntax::kCall) ||
                           syntax.kind == Syntax::kSlice;
  const Item item = may_be_slow ? remembered(syntax) : evaluate_afresh(syntax);
  --depth_;
  return item;
}

Expander::MemoKey Expander::key_of(const Syntax& syntax) {
  graph_.spend(kMemoSteps + 4 * syntax.free.size());
  MemoKey key = {&syntax, {}};
  for (const std::uint32_t variable : syntax.free) {
    const Item& item = variables_[variable];
    key.second.insert(key.second.end(), {std::bit_cast<std::uint64_t>(item.term.number), item.term.node,
                                         std::bit_cast<std::uintptr_t>(item.list)});
  }
  return key;
}

Item Expander::remembered(const Syntax& syntax) {
  if (syntax.remembered) {
    const auto known = memo_.find(key_of(syntax));
    if (known != memo_.end()) return known->second;
  }
  const std::size_t before = graph_.spent();
  const Item item = evaluate_afresh(syntax);
  syntax.remembered = syntax.remembered || graph_.spent() - before > kWorthRemembering;
  if (syntax.remembered) memo_.emplace(key_of(syntax), item);
  return item;
}

Item Expander::evaluate_afresh(const Syntax& syntax) {
  const std::vector<Syntax>& parts = syntax.parts;
  switch (syntax.kind) {
    case Syntax::kDefined:
      return evaluate(*definitions_[syntax.meaning]);
    case Syntax::kCall:
      return call(syntax);
    case Syntax::kIndex:
      return element(syntax);
    case Syntax::kSlice:
      return slice(syntax);
    case Syntax::kSigned:
      return {graph_.multiply(number(parts[0]), {syntax.number})};
    case Syntax::kPower: {
      const Term base = number(parts[0]);
      return {finite(graph_.power(base, number(parts[1])), syntax.place)};
    }
    case Syntax::kNot:
      return item_of(truth(evaluate(parts[0]), parts[0]) ? 0 : 1);
    case Syntax::kChoice:
      return evaluate(parts[truth(evaluate(parts[1]), parts[1]) ? 0 : 2]);
    case Syntax::kArithmetic:
      return {arithmetic(syntax)};
    case Syntax::kComparison:
      return item_of(compare(syntax) ? 1 : 0);
    case Syntax::kLogic:
      return logic(syntax);
    default:
      Items items;
      if (syntax.kind == Syntax::kList) {
        for (const Syntax& part : parts) items.push_back(evaluate(part));
      } else {
        run_clauses(syntax, 1, [&](const Item* item) {
          graph_.spend(2);
          if (item != nullptr) items.push_back(*item);
        });
      }
      return list_of(std::move(items));
  }
}

Item Expander::element(const Syntax& index) {
  const Items& items = list(evaluate(index.parts[0]), index.parts[0]);
  const double at = whole(index.parts[1], "an index");
  const auto size = static_cast<double>(items.size());
  if (at < -size || at >= size) {
    reject(index.place, fmt::format("the index {} is out of range: {} has length {}, and indices count from 0",
                                    at, index.parts[0].place.quoted(), size));
  }
  return items[static_cast<std::size_t>(at < 0 ? at + size : at)];
}

Item Expander::slice(const Syntax& slice) {
  const Items& items = list(evaluate(slice.parts[0]), slice.parts[0]);
  const auto end_at = [&](const Syntax& end) {
    const double at = whole(end, "an index");
    const auto size = static_cast<double>(items.size());
    return items.begin() + static_cast<std::ptrdiff_t>(std::clamp(at < 0 ? at + size : at, 0.0, size));
  };
  const auto first = end_at(slice.parts[1]);
  return list_of({first, std::max(first, end_at(slice.parts[2]))});
}

Term Expander::arithmetic(const Syntax& chain) {
  Term result = number(chain.parts[0]);
  for (const Syntax& operand : std::span(chain.parts).subspan(1)) {
    const Place place = chain.place.up_to(&operand == &chain.parts.back() ? chain.place : operand.place);
    result = finite(combine(result, operand, place), place);
  }
  return result;
}

Term Expander::combine(Term a, const Syntax& operand, const Place& place) {
  const Term b = number(operand);
  if (operand.joint == Operator::kPlus) return graph_.add(a, b);
  if (operand.joint == Operator::kMinus) return graph_.subtract(a, b);
  if (operand.joint == Operator::kTimes) return graph_.multiply(a, b);
  if (b.is(0)) reject(place, "this is not finite: it divides by 0");
  if (operand.joint == Operator::kOver) return graph_.divide(a, b);
  if (!a.plain() || !b.plain()) reject(place, "// and % take only indices and constants, since they jump");
  graph_.spend(2 + std::abs(std::ilogb(1 + std::abs(a.number)) - std::ilogb(b.number)));
  const double rest = modulo(a.number, b.number);
  return {operand.joint == Operator::kModulo ? rest : std::round((a.number - rest) / b.number)};
}

bool Expander::equal(const Item& a, const Item& b, const Syntax& blamed) {
  graph_.spend(1);
  if (a.list == nullptr && b.list == nullptr)
    return plain(a, blamed, "a comparison") == plain(b, blamed, "a comparison");
  if (a.list == nullptr || b.list == nullptr || a.list->size() != b.list->size()) return false;
  if (++depth_ > kMaxDepth)
    reject(blamed.place, fmt::format("this is past the limit on nesting, {} levels of lists", kMaxDepth));
  const bool same = std::equal(a.list->begin(), a.list->end(), b.list->begin(),
                               [&](const Item& left, const Item& right) { return equal(left, right, blamed); });
  --depth_;
  return same;
}

bool Expander::compare(const Syntax& chain) {
  Item left = evaluate(chain.parts[0]);
  for (std::size_t p = 1; p < chain.parts.size(); ++p) {
    const Syntax& operand = chain.parts[p];
    const Item right = evaluate(operand);
    const auto value = [&](const Item& item) { return plain(item, chain, "a comparison"); };
    const auto matches = [&](const Item& item) { return equal(left, item, chain); };
    const auto holds = [&](Operator joint) {
      using enum Operator;
      if (joint == kEqual || joint == kUnequal) return matches(right) == (joint == kEqual);
      if (joint == kIn || joint == kNotIn)
        return std::ranges::any_of(list(right, operand), matches) == (joint == kIn);
      if (joint == kLess || joint == kAtLeast) return (value(left) < value(right)) == (joint == kLess);
      return (value(left) > value(right)) == (joint == kGreater);
    };
    if (!holds(operand.joint)) return false;
    left = right;
  }
  return true;
}

Item Expander::logic(const Syntax& chain) {
  Item item = evaluate(chain.parts[0]);
  for (std::size_t p = 1; p < chain.parts.size(); ++p) {
    if (truth(item, chain.parts[p - 1]) == (chain.parts[p].joint == Operator::kOr)) break;
    item = evaluate(chain.parts[p]);
  }
  return item;
}

void Expander::visit_items(const Syntax& items, const Visit& visit) {
  if (items.kind == Syntax::kComprehension) return run_clauses(items, 1, visit);
  for (const Item& item : list(evaluate(items), items)) visit(&item);
}

void Expander::run_clauses(const Syntax& comprehension, std::size_t clause, const Visit& visit) {
  if (clause == comprehension.parts.size()) {
    const Item item = evaluate(comprehension.parts[0]);
    return visit(&item);
  }
  const Syntax& part = comprehension.parts[clause];
  ++depth_;
  if (part.kind == Syntax::kFor) {
    const std::size_t outer = bound_.size();
    for (const Item& item : list(evaluate(part.parts[1]), part.parts[1])) {
      assign(part.parts[0], item);
      run_clauses(comprehension, clause + 1, visit);
      bound_.resize(outer);
    }
  } else {
    truth(evaluate(part), part) ? run_clauses(comprehension, clause + 1, visit) : visit(nullptr);
  }
  --depth_;
}

void Expander::assign(const Syntax& target, const Item& item) {
  graph_.spend(1);
  if (target.kind == Syntax::kVariable) {
    variables_[target.meaning] = item;
    bound_.push_back(&target);
    return;
  }
  if (item.list == nullptr || item.list->size() != target.parts.size()) {
    reject(target.place,
           fmt::format("these {} names need a list of that length, but get {}", target.parts.size(),
                       item.list == nullptr ? "a number" : fmt::format("one of length {}", item.list->size())));
  }
  for (std::size_t p = 0; p < target.parts.size(); ++p) assign(target.parts[p], (*item.list)[p]);
}

}  // namespace nashlag::formula
