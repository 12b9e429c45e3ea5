#include "experiments/store/record.h"

#include <cmath>
#include <utility>

#include "experiments/common/files.h"

namespace nashlag {

static_assert(sizeof(RecordHeader) == 32 && kMetricCount == 5 && kStatisticCount == 7,
              "a change of layout needs a new format version and a migration");

void append_record(const Digest& key, std::uint64_t seed, const RunResult& result, std::string& out) {
  const std::size_t start = out.size();
  out += kRecordMark;
  append_bytes(RecordHeader{key, seed, result.failed_at,
                            static_cast<std::uint32_t>(result.curves.size() / kMetricCount)},
               out);
  // A failed run has no statistics, so the first holds the cause. NaN there is the plain one.
  std::array<double, kStatisticCount> statistics = result.statistics;
  if (result.failure != Failure::kNotFinite) statistics[0] = static_cast<double>(result.failure);
  append_bytes(statistics, out);
  for (const double value : result.curves) append_bytes(value, out);
  append_bytes(digest_of(std::string_view(out).substr(start)).low, out);
}

std::optional<RecordHeader> peek_record(std::string_view bytes) {
  if (bytes.size() < kRecordMark.size() + sizeof(RecordHeader)) return std::nullopt;
  bytes.remove_prefix(kRecordMark.size());
  return take_bytes<RecordHeader>(bytes);
}

std::size_t record_size(const RecordHeader& header) {
  return kRecordMark.size() + sizeof header +
         sizeof(double) * (kStatisticCount + kMetricCount * header.points) + sizeof(std::uint64_t);
}

std::optional<RunResult> take_record(std::string_view& bytes) {
  const std::optional<RecordHeader> header = peek_record(bytes);
  if (!header || !bytes.starts_with(kRecordMark) || record_size(*header) > bytes.size()) return std::nullopt;
  std::string_view body = bytes.substr(0, record_size(*header) - sizeof(std::uint64_t));
  std::string_view rest = bytes.substr(body.size());
  if (take_bytes<std::uint64_t>(rest) != digest_of(body).low) return std::nullopt;
  bytes = rest;
  body.remove_prefix(kRecordMark.size() + sizeof(RecordHeader));
  RunResult result{.failed_at = header->failed_at,
                   .statistics = take_bytes<std::array<double, kStatisticCount>>(body)};
  if (result.failed_at != 0 && !std::isnan(result.statistics[0])) {
    result.failure = static_cast<Failure>(std::exchange(result.statistics[0], result.statistics[1]));
  }
  result.curves.resize(kMetricCount * header->points);
  for (double& value : result.curves) value = take_bytes<double>(body);
  return result;
}

}  // namespace nashlag
