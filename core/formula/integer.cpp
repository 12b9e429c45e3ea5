#include "core/formula/integer.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace nashlag::formula {
namespace {

using Words = std::vector<std::uint32_t>;

std::strong_ordering compare_magnitudes(const Words& a, const Words& b) {
  if (a.size() != b.size()) return a.size() <=> b.size();
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

}  // namespace

Integer::Integer(double whole) : negative_(whole < 0) {
  for (double rest = std::abs(whole); rest > 0;) {
    words_.push_back(static_cast<std::uint32_t>(std::fmod(rest, 0x1p32)));
    rest = std::floor(rest / 0x1p32);
  }
}

Integer::Integer(std::string_view digits) {
  for (const char digit : digits) {
    if (digit >= '0' && digit <= '9') *this = *this * Integer(10.0) + Integer(static_cast<double>(digit - '0'));
  }
  if (digits.starts_with('-')) *this = -*this;
}

void Integer::trim() {
  while (!words_.empty() && words_.back() == 0) words_.pop_back();
  negative_ = negative_ && !words_.empty();
}

std::size_t Integer::bits() const {
  return words_.empty() ? 0 : 32 * words_.size() - std::countl_zero(words_.back());
}

Integer Integer::operator-() const {
  Integer result = *this;
  result.negative_ = !negative_ && !words_.empty();
  return result;
}

Integer Integer::operator+(const Integer& other) const {
  if (std::is_lt(compare_magnitudes(words_, other.words_))) return other + *this;
  Integer sum = *this;
  sum.words_.push_back(0);
  const std::int64_t sign = negative_ == other.negative_ ? 1 : -1;
  std::int64_t carry = 0;
  for (std::size_t w = 0; w < sum.words_.size(); ++w) {
    carry += sum.words_[w] + (w < other.words_.size() ? sign * other.words_[w] : 0);
    sum.words_[w] = static_cast<std::uint32_t>(carry);
    carry >>= 32;
  }
  sum.trim();
  return sum;
}

Integer Integer::operator*(const Integer& other) const {
  Integer product;
  product.negative_ = negative_ != other.negative_;
  product.words_.resize(words_.size() + other.words_.size());
  for (std::size_t w = 0; w < words_.size(); ++w) {
    std::uint64_t carry = 0;
    for (std::size_t v = 0; v < other.words_.size(); ++v) {
      carry += std::uint64_t{words_[w]} * other.words_[v] + product.words_[w + v];
      product.words_[w + v] = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
    product.words_[w + other.words_.size()] = static_cast<std::uint32_t>(carry);
  }
  product.trim();
  return product;
}

std::strong_ordering Integer::operator<=>(const Integer& other) const {
  if (negative_ != other.negative_)
    return negative_ ? std::strong_ordering::less : std::strong_ordering::greater;
  return negative_ ? compare_magnitudes(other.words_, words_) : compare_magnitudes(words_, other.words_);
}

Integer Integer::shifted_left(std::size_t places) const {
  Integer power;
  power.words_.resize(places / 32);
  power.words_.push_back(std::uint32_t{1} << places % 32);
  return *this * power;
}

std::pair<Integer, Integer> Integer::floor_divide(const Integer& divisor) const {
  const Integer one(1.0);
  const Integer size = divisor.magnitude();
  Integer quotient;
  Integer rest;
  quotient.words_.resize(words_.size());
  for (std::size_t at = bits(); at-- > 0;) {
    rest = bit(at) ? rest + rest + one : rest + rest;
    if (rest < size) continue;
    rest = rest - size;
    quotient.words_[at / 32] |= std::uint32_t{1} << at % 32;
  }
  quotient.trim();
  if (negative_) rest = -rest;
  if (negative_ == divisor.negative_) return {quotient, rest};
  return rest.words_.empty() ? std::pair(-quotient, rest) : std::pair(-quotient - one, rest + divisor);
}

double Integer::divide(const Integer& divisor) const {
  // The quotient gets more bits than a double has, and one more that says whether anything was left over.
  const std::size_t places = divisor.bits() + 64;
  const auto [quotient, rest] = magnitude().shifted_left(places).floor_divide(divisor.magnitude());
  const Integer marked = quotient + quotient + Integer(rest.words_.empty() ? 0.0 : 1.0);
  const double size = marked.rounded_times(-static_cast<int>(places) - 1);
  return negative_ == divisor.negative_ ? size : -size;
}

double Integer::rounded_times(int exponent) const {
  const std::size_t dropped = std::max<std::size_t>(bits(), 64) - 64;
  std::uint64_t top = 0;
  for (std::size_t at = 0; at < bits(); ++at) {
    // Any dropped bit shows in the lowest that is kept, which breaks a tie.
    if (bit(at)) top |= std::uint64_t{1} << (std::max(at, dropped) - dropped);
  }
  const double size = std::ldexp(static_cast<double>(top), static_cast<int>(dropped) + exponent);
  return negative_ ? -size : size;
}

}  // namespace nashlag::formula
