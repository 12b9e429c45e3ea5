// In a shared limit, a comparison is no condition: its sides may depend on the actions.
#include "core/formula/expander.h"

namespace nashlag::formula {

std::vector<Term> Expander::expand_limits(const Syntax& syntax, std::size_t variables) {
  player_.reset();
  variables_.resize(variables);
  std::vector<Term> values;
  add_limits(syntax, values);
  return values;
}

void Expander::add_limits(const Syntax& syntax, std::vector<Term>& values) {
  const std::vector<Syntax>& parts = syntax.parts;
  graph_.spend(1);
  if (syntax.kind == Syntax::kChoice)
    return add_limits(parts[truth(evaluate(parts[1]), parts[1]) ? 0 : 2], values);
  if (syntax.kind == Syntax::kComprehension)
    return bind_clauses(syntax, 1, [&](bool kept) { kept ? add_limits(parts[0], values) : void(); });
  if (syntax.kind == Syntax::kList) {
    for (const Syntax& part : parts) add_limits(part, values);
    return;
  }
  if (syntax.kind != Syntax::kComparison)
    reject(syntax.place,
           "a shared limit must be a comparison with <= or >=, such as x[0] + x[1] <= 1, or a list of those");
  for (std::size_t p = 1; p < parts.size(); ++p) {
    const Operator joint = parts[p].joint;
    if (joint != Operator::kAtMost && joint != Operator::kAtLeast) {
      reject(syntax.place, joint == Operator::kEqual
                               ? "a shared limit must compare with <= or >=; write an equality as both"
                               : "a shared limit must compare with <= or >=");
    }
    const Item left = number(parts[p - 1]);
    const Item right = number(parts[p]);
    values.push_back(joint == Operator::kAtMost ? graph_.subtract(left.term, right.term)
                                                : graph_.subtract(right.term, left.term));
  }
}

}  // namespace nashlag::formula
