#include "experiments/cli/arguments.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>

#include "core/math/target.h"
#include "core/simulation/batch.h"
#include "experiments/common/limits.h"
#include "experiments/run/worker_pool.h"
#include "nashlag/input.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxThreads = 1024;

template <class Number>
std::optional<Number> parsed_number(std::string_view text) {
  Number number = 0;
  const auto [end, fault] = std::from_chars(text.begin(), text.end(), number);
  return fault == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

}  // namespace

Shard read_shard(const std::string& text) {
  if (text.empty()) return {};
  const std::size_t slash = text.find('/');
  const Shard shard = {
      parsed_number<std::size_t>(text.substr(0, slash)).value_or(kMaxRuns),
      slash == std::string::npos ? 0 : parsed_number<std::size_t>(text.substr(slash + 1)).value_or(0)};
  if (shard.index >= shard.count || shard.count > kMaxRuns) {
    throw InputError(
        fmt::format("--shard {}: must be I/N, with I from 0 to N - 1 and N at most {}", text, kMaxRuns));
  }
  return shard;
}

std::size_t read_threads(const std::string& text) {
  if (text.empty()) return 0;
  const std::size_t threads = parsed_number<std::size_t>(text).value_or(0);
  if (threads == 0 || threads > kMaxThreads) {
    throw InputError(fmt::format("--threads {}: must be a whole number from 1 to {}", text, kMaxThreads));
  }
  return threads;
}

std::uint32_t read_every(const std::string& text) {
  const double every = text.empty() ? 1 : parsed_number<double>(text).value_or(0);
  if (!Range{1, kMaxIterations}.holds(every) || every != std::floor(every))
    throw InputError(fmt::format("--every {}: must be a whole number from 1 to {}", text, kMaxIterations));
  return static_cast<std::uint32_t>(every);
}

double read_memory(const std::string& text) {
  if (text.empty()) return 0;
  double amount = 0;
  std::string unit = std::from_chars(text.data(), text.data() + text.size(), amount).ptr;
  for (char& letter : unit) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  amount *= unit == "M" || unit == "MB" ? 1e6 : unit == "G" || unit == "GB" ? 1e9 : 0;
  if (!kPositive.holds(amount)) throw InputError("--memory " + text + ": must be an amount such as 500M or 4G");
  return amount;
}

double read_checkpoint_every(const std::string& text) {
  const std::optional<double> seconds =
      text.empty() ? Resources().checkpoint_seconds : parsed_number<double>(text);
  if (!seconds || !kNonNegative.holds(*seconds))
    throw InputError("--checkpoint-every " + text + ": must be a number of seconds, or 0 for never");
  return *seconds;
}

void pin_simd(const std::string& name) {
  std::vector<std::string_view> names;
  for (const SimdTarget target : supported_simd_targets()) {
    if (name.empty() || name_of(target) == name) return pin_simd_target(target);
    names.push_back(name_of(target));
  }
  throw InputError(
      fmt::format("--simd {}: must be one that this machine has: {}", name, fmt::join(names, ", ")));
}

}  // namespace nashlag
