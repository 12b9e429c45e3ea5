// What the expander asks of a value, and what it says if that is not met.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/formula/expander.h"

namespace nashlag::formula {

double Expander::whole(const Syntax& syntax, const char* role) {
  const double value = plain(evaluate(syntax), syntax, role).term.number;
  if (!(std::abs(value) < kLargeInteger) || static_cast<double>(static_cast<std::int64_t>(value)) != value)
    reject(syntax.place,
           fmt::format("{} needs a whole number, below the limit of 2**53, but this is {}", role, value));
  return value;
}

bool Expander::truth(const Item& item, const Syntax& blamed) const {
  if (item.list != nullptr) return item.type == Type::kIterator || !item.list->empty();
  return plain(item, blamed, "a condition").term.number != 0;
}

const Items& Expander::list(const Item& item, const Syntax& blamed) const {
  if (item.list != nullptr) return *item.list;
  const bool is_action = item.term.node < graph_.inputs();
  reject(blamed.place,
         fmt::format("{} is a number, where a list belongs{}", blamed.place.quoted(),
                     is_action ? "; the action of a player with one coordinate is a number" : ""));
}

Item Expander::finite(const Item& result, const Place& place) {
  const Term& term = result.term;
  if (!term.plain()) {
    const bool is_new = places_.empty() || places_.back().first < term.node;
    if (is_new && is_partial(graph_[term.node].operation)) places_.emplace_back(term.node, place);
  } else if (!std::isfinite(term.number)) {
    reject(place, place.quoted() + " is not finite, or not a real number");
  }
  return result;
}

void Expander::reject_list(const Item& item, const Syntax& blamed) const {
  reject(
      blamed.place,
      fmt::format(
          "{} is a list of length {}, where a number belongs; take an item with [ ], or use sum(... for ...)",
          blamed.place.quoted(), item.list->size()));
}

void Expander::reject_unknown(const Syntax& blamed, const char* role) const {
  reject(blamed.place, fmt::format("{} depends on {}, but {} takes only indices and constants; for a "
                                   "kink, use min, max or abs",
                                   blamed.place.quoted(), inputs_, role));
}

void Expander::reject(const Place& place, const std::string& rule) const {
  std::vector<std::string> values;
  if (player_) values.push_back(fmt::format("player {}", *player_));
  for (const Syntax* variable : bound_) {
    const Item& item = variables_[variable->meaning];
    if (variable->place.formula == place.formula && item.list == nullptr && item.term.plain())
      values.push_back(fmt::format("{} = {}", variable->place.text(), item.term.number));
  }
  place.reject(values.empty() ? rule : fmt::format("for {}, {}", fmt::join(values, ", "), rule));
}

}  // namespace nashlag::formula
