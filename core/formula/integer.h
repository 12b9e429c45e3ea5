#pragma once

#include <compare>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace nashlag::formula {

/// From this size on, a double no longer holds every integer.
inline constexpr double kLargeInteger = 0x1p53;

/// An integer of any size, as Python's are. Formulas need it rarely, so it is plain rather than fast.
class Integer {
 public:
  Integer() = default;
  /// Of a finite, whole number.
  explicit Integer(double whole);
  /// Decimal digits, with an optional minus sign and underscores.
  explicit Integer(std::string_view digits);

  /// The nearest double, which is infinite if there is none.
  double rounded() const { return rounded_times(0); }
  std::size_t bits() const;
  bool is_odd() const { return bit(0); }

  Integer operator-() const;
  Integer operator+(const Integer& other) const;
  Integer operator-(const Integer& other) const { return *this + -other; }
  Integer operator*(const Integer& other) const;
  std::strong_ordering operator<=>(const Integer& other) const;
  bool operator==(const Integer& other) const = default;

  /// Python's // and %, for a divisor that is not 0.
  std::pair<Integer, Integer> floor_divide(const Integer& divisor) const;
  /// Python's /, which rounds once.
  double divide(const Integer& divisor) const;

 private:
  bool bit(std::size_t at) const { return at / 32 < words_.size() && (words_[at / 32] >> at % 32 & 1) != 0; }
  Integer magnitude() const { return negative_ ? -*this : *this; }
  Integer shifted_left(std::size_t places) const;
  /// The nearest double to this times 2^exponent.
  double rounded_times(int exponent) const;
  void trim();

  std::vector<std::uint32_t> words_;  ///< Of the magnitude, the lowest first. The last is never 0.
  bool negative_ = false;
};

}  // namespace nashlag::formula
