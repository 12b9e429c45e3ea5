// Far above real use. They turn a slip of the hand into a quick refusal; docs/limits.md lists them.
#pragma once

#include <cstddef>

namespace nashlag {

inline constexpr std::size_t kMaxFileBytes = 32'000'000;
inline constexpr std::size_t kMaxNesting = 32;
inline constexpr std::size_t kMaxValues = 2'000'000;
inline constexpr std::size_t kMaxObjectKeys = 1000;
inline constexpr std::size_t kMaxLabelBytes = 200;
inline constexpr std::size_t kMaxMeasures = 100;
inline constexpr std::size_t kMaxCells = 250'000;
inline constexpr std::size_t kMaxBudget = 10'000;
inline constexpr std::size_t kMaxRuns = 10'000'000;
inline constexpr std::size_t kMaxPairs = 1'000'000;
inline constexpr std::size_t kMaxSeed = (std::size_t{1} << 53) - 1;

}  // namespace nashlag
