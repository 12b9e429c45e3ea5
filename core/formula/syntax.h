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

/// Python's type of a value. They mix freely, but for the differences that Python makes between them.
enum class Type : std::uint8_t { kFloat, kInteger, kList, kTuple, kRange, kIterator };

struct Syntax {
  /// With what its parts are.
  enum Kind : std::uint8_t {
    kNumber,
    kLeftOut,        ///< A part of a slice.
    kName,           ///< Until `Names` makes it one of the next three.
    kVariable,       ///< `i`, or that of a `for`.
    kGlobal,         ///< `x`, `N` or a constant.
    kDefined,        ///< An entry of "define".
    kList,           ///< The items.
    kComprehension,  ///< The item, then each `kFor` and condition.
    kFor,            ///< A name or a list of them, and what it runs over.
    kCall,           ///< The function's name, then the arguments.
    kNamedArgument,  ///< The name and the value, until `Names` puts the value in its place.
    kIndex,          ///< The list and the index.
    kSlice,          ///< The list, both ends and the step.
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
  Type type = Type::kFloat;  ///< Of a number, a list or a comprehension.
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
