// The functions that a formula may call.
#include <algorithm>

#include "core/formula/expander.h"

namespace nashlag::formula {
namespace {

/// Joins terms in pairs, then pairs of pairs, by their position in the loop. That rounds little, and the sums
/// over all but one, for each one, share all but a few of their nodes.
template <class Join>
class Pairwise {
 public:
  explicit Pairwise(Join join) : join_(join) {}

  void add(std::optional<Item> term) {
    for (std::size_t carry = count_++; carry % 2 == 1; carry /= 2) join_last(term);
    open_.push_back(term);
  }

  std::optional<Item> total() {
    std::optional<Item> term;
    while (!open_.empty()) join_last(term);
    return term;
  }

 private:
  void join_last(std::optional<Item>& term) {
    if (open_.back()) term = term ? join_(*open_.back(), *term) : *open_.back();
    open_.pop_back();
  }

  Join join_;
  std::vector<std::optional<Item>> open_;
  std::size_t count_ = 0;
};

}  // namespace

Item Expander::call(const Syntax& call) {
  const auto function = static_cast<Function>(call.meaning);
  if (function <= Function::kPow) return finite(elementary(function, call), call.place);
  if (function <= Function::kProd) return finite(fold(function, call), call.place);
  if (function == Function::kLen)
    return integer_item(static_cast<double>(list(evaluate(call.parts[1]), call.parts[1]).size()));
  return function == Function::kRange ? range(call) : function == Function::kZip ? zip(call) : enumerate(call);
}

Item Expander::elementary(Function function, const Syntax& call) {
  const Item a = number(call.parts[1]);
  const auto apply = [&](Operation operation, const Item& operand) {
    return finite({graph_.apply(operation, operand.term)}, call.place);
  };
  switch (function) {
    case Function::kExp:
      return apply(Operation::kExp, a);
    case Function::kLog: {
      const Item natural = apply(Operation::kLog, a);
      return call.parts.size() == 2
                 ? natural
                 : combine(natural, Operator::kOver, apply(Operation::kLog, number(call.parts[2])));
    }
    case Function::kSqrt:
      return apply(Operation::kSqrt, a);
    case Function::kAbs:
      return join(Function::kMax, a, combine(a, Operator::kTimes, integer_item(-1)));
    case Function::kTanh:
      return apply(Operation::kTanh, a);
    case Function::kSin:
      return apply(Operation::kSin, a);
    case Function::kCos:
      return apply(Operation::kCos, a);
    default:
      return power(a, number(call.parts[2]));
  }
}

Item Expander::join(Function function, const Item& a, const Item& b) {
  if (function == Function::kSum) return combine(a, Operator::kPlus, b);
  if (function == Function::kProd) return combine(a, Operator::kTimes, b);
  if (!a.term.plain() || !b.term.plain())
    return {graph_.apply(function == Function::kMin ? Operation::kMin : Operation::kMax, a.term, b.term)};
  graph_.spend(1);
  return (function == Function::kMin ? is_less(b, a) : is_less(a, b)) ? b : a;
}

Item Expander::fold(Function function, const Syntax& call) {
  graph_.spend(4);
  Pairwise terms([&](const Item& a, const Item& b) { return join(function, a, b); });
  const std::span<const Syntax> arguments = std::span(call.parts).subspan(1);
  const bool has_list = arguments.size() == 1 || function == Function::kSum;
  if (has_list) {
    const Syntax& source = arguments[0];
    visit_items(source, [&](const Item* item) {
      graph_.spend(1);
      if (item != nullptr && item->list != nullptr && source.kind != Syntax::kComprehension)
        reject(source.place,
               source.place.quoted() + " holds lists, where numbers belong; add a \"for\" over them");
      terms.add(item != nullptr ? std::optional(item->list == nullptr ? *item : number(*item, source.parts[0]))
                                : std::nullopt);
    });
  }
  for (const Syntax& argument : arguments.subspan(has_list ? 1 : 0)) terms.add(number(argument));
  const std::optional<Item> total = terms.total();
  if (!total && function < Function::kSum)
    reject(call.place, "the list is empty, so it has no least or greatest item");
  return total.value_or(integer_item(function == Function::kSum ? 0 : 1));
}

Item Expander::range(const Syntax& call) {
  const auto argument = [&](std::size_t p) { return whole(call.parts[p], "a range"); };
  const std::size_t count = call.parts.size() - 1;
  const double first = count > 1 ? argument(1) : 0;
  const double end = argument(count > 1 ? 2 : 1);
  const double step = count > 2 ? argument(3) : 1;
  if (step == 0) reject(call.parts[3].place, "the step of a range must not be 0");
  const auto length =
      static_cast<std::size_t>(std::clamp<double>(std::ceil((end - first) / step), 0, kMaxSteps));
  graph_.spend(2 * length);
  Items items(length);
  for (std::size_t k = 0; k < length; ++k)
    items[k] = integer_item(std::fma(static_cast<double>(k), step, first));
  return list_of(std::move(items), Type::kRange);
}

Item Expander::zip(const Syntax& call) {
  std::vector<const Items*> lists;
  std::size_t length = kMaxSteps;
  for (const Syntax& argument : std::span(call.parts).subspan(1))
    length = std::min(length, lists.emplace_back(&list(evaluate(argument), argument))->size());
  Items rows;
  for (std::size_t k = 0; k < length; ++k) {
    Items row(lists.size());
    std::ranges::transform(lists, row.begin(), [&](const Items* items) { return (*items)[k]; });
    rows.push_back(list_of(std::move(row), Type::kTuple));
  }
  return list_of(std::move(rows), Type::kIterator);
}

Item Expander::enumerate(const Syntax& call) {
  const Items& items = list(evaluate(call.parts[1]), call.parts[1]);
  Item count = integer_item(call.parts.size() > 2 ? whole(call.parts[2], "the start of enumerate") : 0);
  Items rows;
  for (const Item& item : items) {
    rows.push_back(list_of({count, item}, Type::kTuple));
    count = combine(count, Operator::kPlus, integer_item(1));
  }
  return list_of(std::move(rows), Type::kIterator);
}

}  // namespace nashlag::formula
