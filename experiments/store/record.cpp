#include "experiments/store/record.h"

#include <cmath>
#include <utility>

#include "experiments/common/files.h"

namespace nashlag {
namespace {

static_assert(sizeof(RecordHeader) == 32 && kCurveCount == 5 && kStatisticCount == 7,
              "a change of layout needs a new format version and a migration");

constexpr std::size_t kMarkSize = kRecordMark.size() + 2;
constexpr std::array kLearnedParts = {&Learned::action, &Learned::average, &Learned::costs,
                                      &Learned::average_distances, &Learned::path};

/// What format 2 adds after the curves: the average distance, and the length of each part that follows.
struct Addition {
  double average_distance;
  std::uint32_t has_learned;
  std::array<std::uint32_t, kLearnedParts.size()> lengths;
};
static_assert(sizeof(Addition) == 32);

void append_numbers(const std::vector<double>& numbers, std::string& out) {
  for (const double number : numbers) append_bytes(number, out);
}

void append_addition(const RunResult& result, double average_distance, std::string& out) {
  Addition addition{average_distance, result.learned ? 1U : 0U, {}};
  for (std::size_t p = 0; result.learned && p < kLearnedParts.size(); ++p)
    addition.lengths[p] = static_cast<std::uint32_t>((*result.learned.*kLearnedParts[p]).size());
  append_bytes(addition, out);
  for (std::size_t p = 0; result.learned && p < kLearnedParts.size(); ++p)
    append_numbers(*result.learned.*kLearnedParts[p], out);
}

/// False if the bytes are too few.
bool take_numbers(std::string_view& bytes, std::size_t count, std::vector<double>& numbers) {
  if (count > bytes.size() / sizeof(double)) return false;
  numbers.resize(count);
  for (double& number : numbers) number = take_bytes<double>(bytes);
  return true;
}

bool take_addition(std::string_view& bytes, RunResult& result) {
  if (bytes.size() < sizeof(Addition)) return false;
  const auto addition = take_bytes<Addition>(bytes);
  result.average_distance = addition.average_distance;
  if (addition.has_learned == 0) return true;
  const auto learned = std::make_shared<Learned>();
  result.learned = learned;
  for (std::size_t p = 0; p < kLearnedParts.size(); ++p) {
    if (!take_numbers(bytes, addition.lengths[p], *learned.*kLearnedParts[p])) return false;
  }
  return true;
}

}  // namespace

void append_record(const Digest& key, std::uint64_t seed, const RunResult& result, std::string& out) {
  const std::size_t start = out.size();
  out.append(kRecordMark).append(result.average_distance ? "2\n" : "1\n");
  append_bytes(
      RecordHeader{key, seed, result.failed_at, static_cast<std::uint32_t>(result.curves.size() / kCurveCount)},
      out);
  // A failed run has no statistics, so the first holds the cause. NaN there is the plain one.
  std::array<double, kStatisticCount> statistics = result.statistics;
  if (result.failure != Failure::kNotFinite) statistics[0] = static_cast<double>(result.failure);
  append_bytes(statistics, out);
  append_numbers(result.curves, out);
  if (result.average_distance) append_addition(result, *result.average_distance, out);
  append_bytes(digest_of(std::string_view(out).substr(start)).low, out);
}

std::optional<RecordHeader> peek_record(std::string_view bytes) {
  if (bytes.size() < kMarkSize + sizeof(RecordHeader)) return std::nullopt;
  bytes.remove_prefix(kMarkSize);
  return take_bytes<RecordHeader>(bytes);
}

std::optional<RunResult> take_record(std::string_view& bytes) {
  using Statistics = std::array<double, kStatisticCount>;
  constexpr std::size_t kHead = kMarkSize + sizeof(RecordHeader);
  const std::optional<RecordHeader> header = peek_record(bytes);
  if (!header || !bytes.starts_with(kRecordMark) || bytes.size() < kHead + sizeof(Statistics))
    return std::nullopt;
  const char format = bytes[kRecordMark.size()];
  std::string_view rest = bytes.substr(kHead);
  RunResult result{.failed_at = header->failed_at, .statistics = take_bytes<Statistics>(rest)};
  if (!take_numbers(rest, kCurveCount * header->points, result.curves) ||
      (format != '1' && !take_addition(rest, result)) || rest.size() < sizeof(std::uint64_t))
    return std::nullopt;
  const Digest digest = digest_of(bytes.substr(0, bytes.size() - rest.size()));
  if (take_bytes<std::uint64_t>(rest) != digest.low) return std::nullopt;
  bytes = rest;
  if (result.failed_at != 0 && !std::isnan(result.statistics[0])) {
    result.failure = static_cast<Failure>(std::exchange(result.statistics[0], result.statistics[1]));
  }
  return result;
}

}  // namespace nashlag
