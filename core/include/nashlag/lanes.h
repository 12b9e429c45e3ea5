// Public. One number for each of the runs that the engine advances together.
#pragma once

#include <array>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <type_traits>
#include <vector>

namespace nashlag {

inline constexpr std::size_t kLanes = 8;

/// Anything that gives a number per lane: `Lanes`, or arithmetic on them.
template <class T>
concept LaneFormula = requires {
  typename T::IsLaneFormula;
};

/// Arithmetic on `Lanes` and plain numbers works lane by lane. It is evaluated when assigned to a `Lanes`, so
/// name a result with `Lanes`, never with `auto`.
class alignas(sizeof(double) * kLanes) Lanes {
 public:
  using IsLaneFormula = void;

  Lanes() = default;
  // NOLINTNEXTLINE(*-use-equals-default): GCC 12 misaligns returned values of a type with a trivial copy.
  Lanes(const Lanes& other) : values_(other.values_) {}
  Lanes& operator=(const Lanes& other) = default;
  Lanes(double value) {
    fill([value](std::size_t) { return value; });
  }
  template <LaneFormula Formula>
  Lanes(const Formula& formula) {
    *this = formula;
  }
  template <LaneFormula Formula>
  Lanes& operator=(const Formula& formula) {
    fill([&formula](std::size_t lane) { return formula[lane]; });
    return *this;
  }

  double& operator[](std::size_t lane) { return values_[lane]; }
  double operator[](std::size_t lane) const { return values_[lane]; }
  double* data() { return values_.data(); }
  const double* data() const { return values_.data(); }

 private:
  // The compiler turns this one loop into the vector instructions of the function that it is inlined into.
  template <class ValueOf>
  [[gnu::always_inline]] void fill(const ValueOf& value_of) {
#if defined(__clang__)
    std::array<double, kLanes> values;
    for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] = value_of(lane);
    values_ = values;
#else
#pragma GCC ivdep
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < kLanes; ++lane) values_[lane] = value_of(lane);
#endif
  }

  std::array<double, kLanes> values_;
};

using LaneVector = std::vector<Lanes>;
using LaneSpan = std::span<Lanes>;
using ConstLaneSpan = std::span<const Lanes>;

namespace detail {

/// Through `Result`, the operators below are found for it outside this namespace too.
template <class ValueOf, class Result = Lanes>
struct Formula {
  using IsLaneFormula = void;
  ValueOf value_of;
  double operator[](std::size_t lane) const { return value_of(lane); }
};

template <class T>
concept Operand = LaneFormula<T> || std::is_arithmetic_v<T>;

template <Operand T>
auto reader(const T& operand) {
  if constexpr (std::is_same_v<T, Lanes>) {
    return [&operand](std::size_t lane) { return operand[lane]; };
  } else if constexpr (LaneFormula<T>) {
    return operand.value_of;
  } else {
    return [value = static_cast<double>(operand)](std::size_t) { return value; };
  }
}

template <class Operation, class... Readers>
auto formula(Operation operation, Readers... readers) {
  const auto value_of = [=](std::size_t lane) { return operation(readers(lane)...); };
  return Formula<decltype(value_of)>{value_of};
}

template <class A, class B>
concept Operands = Operand<A> && Operand<B> &&(LaneFormula<A> || LaneFormula<B>);

}  // namespace detail

template <class A, class B>
requires detail::Operands<A, B>
auto operator+(const A& a, const B& b) {
  return detail::formula(std::plus<>(), detail::reader(a), detail::reader(b));
}

template <class A, class B>
requires detail::Operands<A, B>
auto operator-(const A& a, const B& b) {
  return detail::formula(std::minus<>(), detail::reader(a), detail::reader(b));
}

template <class A, class B>
requires detail::Operands<A, B>
auto operator*(const A& a, const B& b) {
  return detail::formula(std::multiplies<>(), detail::reader(a), detail::reader(b));
}

template <class A, class B>
requires detail::Operands<A, B>
auto operator/(const A& a, const B& b) {
  return detail::formula(std::divides<>(), detail::reader(a), detail::reader(b));
}

template <detail::Operand A>
Lanes& operator+=(Lanes& sum, const A& term) {
  return sum = sum + term;
}

template <detail::Operand A>
Lanes& operator-=(Lanes& sum, const A& term) {
  return sum = sum - term;
}

template <detail::Operand A>
Lanes& operator*=(Lanes& product, const A& factor) {
  return product = product * factor;
}

template <detail::Operand A>
Lanes& operator/=(Lanes& product, const A& divisor) {
  return product = product / divisor;
}

template <LaneFormula A>
auto operator-(const A& a) {
  return detail::formula(std::negate<>(), detail::reader(a));
}

/// `then` in the lanes where `test` is positive, `otherwise` in the rest.
template <LaneFormula Test, detail::Operand A, detail::Operand B>
auto where(const Test& test, const A& then, const B& otherwise) {
  return detail::formula([](double t, double a, double b) { return t > 0 ? a : b; }, detail::reader(test),
                         detail::reader(then), detail::reader(otherwise));
}

/// Within 2 units in the last place. Overflow, underflow and NaN come out as they do from <cmath>, except
/// that results and arguments below 1e-307 count as 0. The bits are the same on every machine.
Lanes exp(const Lanes& x);
Lanes log(const Lanes& x);
Lanes sqrt(const Lanes& x);

namespace detail {

enum class SimdTarget { kPortable, kAvx2, kAvx512, kNeon };

extern std::atomic<SimdTarget> chosen_simd_target;

inline SimdTarget simd_target() { return chosen_simd_target.load(std::memory_order_relaxed); }

#if defined(__x86_64__)
template <class Body>
[[gnu::target("avx512f,avx512dq,avx512vl"), gnu::flatten]] void with_avx512(Body body) {
  body();
}

template <class Body>
[[gnu::target("avx2"), gnu::flatten]] void with_avx2(Body body) {
  body();
}
#endif

}  // namespace detail

/// Runs `body` with its `Lanes` arithmetic in the widest instructions of this machine. Only speed changes.
template <class Body>
void vectorized(Body body) {
#if defined(__x86_64__)
  const detail::SimdTarget target = detail::simd_target();
  if (target == detail::SimdTarget::kAvx512) return detail::with_avx512(body);
  if (target == detail::SimdTarget::kAvx2) return detail::with_avx2(body);
#endif
  body();
}

}  // namespace nashlag
