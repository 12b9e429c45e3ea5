#pragma once

#include <vector>

#include "core/formula/place.h"

namespace nashlag::formula {

struct Token {
  /// Words such as "for" count as symbols.
  enum Kind { kNumber, kName, kSymbol, kEnd };

  Kind kind;
  Place place;
  double number = 0;
};

/// The last is `kEnd`. Throws `InputError`.
std::vector<Token> tokens_of(const Input& formula);

/// Whether a formula could use the text as a name.
bool is_name(std::string_view text);

}  // namespace nashlag::formula
