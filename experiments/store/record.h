// One run as bytes. docs/store.md gives the layouts.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/simulation/run_result.h"
#include "experiments/common/digest.h"

namespace nashlag {

/// A record starts with this, the digit of its format and a line end.
inline constexpr std::string_view kRecordMark = "\xF5nlrun";

/// Every format has it next.
struct RecordHeader {
  Digest key;
  std::uint64_t seed;
  std::uint32_t failed_at;
  std::uint32_t size;  ///< The bytes of the directory. In formats 1 and 2, the points of each curve.
};

void append_record(const Digest& key, std::uint64_t seed, const RunResult& result, std::string& out);

/// What the front of `bytes` claims to be, unchecked.
std::optional<RecordHeader> peek_record(std::string_view bytes);

/// Takes a sound record of any format from the front of `bytes`, or leaves them as they are. If they end too
/// soon, `lacking` gets the least number that it needs beyond them.
std::optional<RunResult> take_record(std::string_view& bytes, std::size_t* lacking = nullptr);

}  // namespace nashlag
