// They turn a slip of the hand into a quick refusal; docs/formulas.md lists them.
#pragma once

#include <cstddef>

namespace nashlag::formula {

inline constexpr std::size_t kMaxPlayers = 50'000;
inline constexpr std::size_t kMaxFormulaBytes = 100'000;
inline constexpr std::size_t kMaxGameBytes = 1'000'000;
inline constexpr std::size_t kMaxNesting = 100;
/// Counting the formulas that a formula names.
inline constexpr std::size_t kMaxDepth = 1000;
inline constexpr std::size_t kMaxOperations = 500'000;
inline constexpr std::size_t kMaxSteps = 50'000'000;
inline constexpr std::size_t kMaxSharedLimits = 2000;

}  // namespace nashlag::formula
