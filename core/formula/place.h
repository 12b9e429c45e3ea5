#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "nashlag/input.h"

namespace nashlag::formula {

/// Some bytes of a formula. Its input must outlive it.
struct Place {
  const Input* formula = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::string_view text() const { return std::string_view(formula->text()).substr(begin, end - begin); }
  Place up_to(const Place& last) const { return {formula, begin, last.end}; }
  /// The text in quotes, cut if it is long.
  std::string quoted() const;

  /// Throws an `InputError` that shows the formula, and marks these bytes.
  [[noreturn]] void reject(std::string_view rule) const;
};

}  // namespace nashlag::formula
