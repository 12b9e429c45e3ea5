// A formula as it is written: the part of Python's expressions that docs/formulas.md lists.
#pragma once

#include <vector>

#include "core/formula/place.h"

namespace nashlag::formula {

enum class Operator : std::uint8_t {
  kNone,
  kPlus,
  kMinus,
  kTimes,
  kOver,
  kWholeOver,
  kModulo,
  kEqual,
  kUnequal,
  kLess,
  kAtMost,
  kGreater,
  kAtLeast,
  kIn,
  kNotIn,
  kAnd,
  kOr
};

struct Syntax {
  /// With what its parts are.
  enum Kind : std::uint8_t {
    kNumber,
    kName,           ///< Until `Names` makes it one of the next three.
    kVariable,       ///< `i`, or that of a `for`.
    kGlobal,         ///< `x`, `N` or a constant.
    kDefined,        ///< An entry of "define".
    kList,           ///< The items.
    kComprehension,  ///< The item, then each `kFor` and condition.
    kFor,            ///< A name or a list of them, and what it runs over.
    kCall,           ///< The function's name, then the arguments.
    kIndex,          ///< The list and the index.
    kSlice,          ///< The list and both ends.
    kSigned,         ///< The number that `number`, 1 or -1, multiplies.
    kPower,          ///< The base and the exponent.
    kNot,            ///< The condition.
    kChoice,         ///< a, c and b of `a if c else b`.
    // Operands from left to right, each but the first with its `joint`. So a long sum does not nest.
    kArithmetic,
    kComparison,
    kLogic
  };

  Kind kind;
  Place place;
  std::vector<Syntax> parts = {};
  double number = 0;
  Operator joint = Operator::kNone;
  /// Set by `Names`: the number of the variable, global, definition or function.
  std::uint32_t meaning = 0;
  /// Likewise: the variables that it uses and does not bind, rising.
  std::vector<std::uint32_t> free = {};
  /// Set by the `Expander` once it has found it slow.
  mutable bool remembered = false;
};

/// Throws `InputError`.
Syntax parse(const Input& formula);

}  // namespace nashlag::formula
