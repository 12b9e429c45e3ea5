#include "experiments/store/record.h"

#include <fmt/format.h>

#include <cmath>
#include <sstream>
#include <utility>

#include "experiments/common/files.h"

namespace nashlag {
namespace {

static_assert(sizeof(RecordHeader) == 32, "a change of layout needs a new format version and a migration");

constexpr std::size_t kMarkSize = kRecordMark.size() + 2;
constexpr std::array kLearnedParts = {&Learned::action, &Learned::average, &Learned::costs, &Learned::path};
/// Each of these has its length before it, so that a record can end after any of them.
constexpr std::array kFurtherParts = {
    &Learned::gaps,      &Learned::regrets,         &Learned::equilibrium, &Learned::equilibrium_costs,
    &Learned::reference, &Learned::reference_costs, &Learned::track};

struct Contents {
  std::uint32_t failure;
  std::uint32_t has_learned;  ///< If it has: 1, plus the number of further parts.
  std::array<std::uint32_t, kLearnedParts.size()> lengths;
};

/// A record ends before all that it announces.
struct CutShort {
  std::size_t lacking;
};

std::string_view take_front(std::string_view& bytes, std::size_t count, std::size_t size = 1) {
  if (count > bytes.size() / size) throw CutShort{count * size - bytes.size()};
  return std::exchange(bytes, bytes.substr(count * size)).substr(0, count * size);
}

template <class Plain>
Plain take_checked(std::string_view& bytes) {
  std::string_view front = take_front(bytes, sizeof(Plain));
  return take_bytes<Plain>(front);
}

void take_numbers(std::string_view& bytes, std::size_t count, std::vector<double>& numbers) {
  const std::string_view front = take_front(bytes, count, sizeof(double));
  numbers.resize(numbers.size() + count);
  if (count > 0) std::memcpy(&numbers[numbers.size() - count], front.data(), front.size());
}

void append_numbers(const std::vector<double>& numbers, std::string& out) {
  for (const double number : numbers) append_bytes(number, out);
}

/// Neighbouring records mostly have the same, and then share it.
SeriesList series_in(std::string_view directory) {
  thread_local std::pair<std::string, SeriesList> last;
  if (last.second && last.first == directory) return last.second;
  std::vector<Series> list;
  std::istringstream lines{std::string(directory)};
  for (std::string line; std::getline(lines, line);) {
    Series& series = list.emplace_back();
    std::uint32_t length = 0;
    std::istringstream(line) >> series.name >> length >> series.definition;
    series.length = length;
  }
  last = {std::string(directory), std::make_shared<const std::vector<Series>>(std::move(list))};
  return last.second;
}

void take_format_3(std::string_view& bytes, std::size_t directory_size, RunResult& result) {
  const auto contents = take_checked<Contents>(bytes);
  result.failure = static_cast<Failure>(contents.failure);
  result.series = series_in(take_front(bytes, directory_size));
  take_numbers(bytes, total_length(*result.series), result.values);
  if (contents.has_learned == 0) return;
  Learned learned;
  for (std::size_t p = 0; p < kLearnedParts.size(); ++p)
    take_numbers(bytes, contents.lengths[p], learned.*kLearnedParts[p]);
  for (std::size_t p = 0; p + 1 < contents.has_learned && p < kFurtherParts.size(); ++p)
    take_numbers(bytes, take_checked<std::uint32_t>(bytes), learned.*kFurtherParts[p]);
  result.learned = std::make_shared<const Learned>(std::move(learned));
}

/// Their series had fixed places. A failed run kept its cause in the first, where NaN stands for divergence.
void take_format_1_or_2(std::string_view& bytes, char format, std::size_t points, RunResult& result) {
  std::string directory = fmt::format(
      "idle_share 1\nstaleness 1\nmax_staleness 1\nidle_excess 1\noverdue 1\nfinal_move 1\njumping_until 1\n"
      "distance {0}\nbase_distance {0}\npotential_gap {0}\nresidual {0}\nestimate_norm {0}\n",
      points);
  take_numbers(bytes, 7 + 5 * points, result.values);
  if (result.failed_at != 0 && result.values[0] >= 0 && result.values[0] <= 4)
    result.failure = static_cast<Failure>(static_cast<int>(result.values[0]));
  if (format == '2') {
    const auto average_distance = take_checked<double>(bytes);
    const auto [has_learned, action, average, costs, curve, path] =
        take_checked<std::array<std::uint32_t, 6>>(bytes);
    Learned learned;
    take_numbers(bytes, action, learned.action);
    take_numbers(bytes, average, learned.average);
    take_numbers(bytes, costs, learned.costs);
    take_numbers(bytes, curve, result.values);
    take_numbers(bytes, path, learned.path);
    if (has_learned != 0) result.learned = std::make_shared<const Learned>(std::move(learned));
    if (curve == 0) result.values.push_back(average_distance);
    directory += fmt::format("average_distance {}\n", std::max(curve, 1U));
  }
  result.series = series_in(directory);
}

}  // namespace

void append_record(const Digest& key, std::uint64_t seed, const RunResult& result, std::string& out) {
  std::string directory;
  for (const auto& [name, length, definition] :
       result.series ? std::span(*result.series) : std::span<const Series>())
    directory.append(name)
        .append(" ")
        .append(std::to_string(length))
        .append(definition.empty() ? "" : " ")
        .append(definition) += '\n';
  std::uint32_t further = result.learned ? kFurtherParts.size() : 0;
  while (further > 0 && (*result.learned.*kFurtherParts[further - 1]).empty()) --further;
  Contents contents{static_cast<std::uint32_t>(result.failure), result.learned ? 1 + further : 0, {}};
  for (std::size_t p = 0; result.learned && p < kLearnedParts.size(); ++p)
    contents.lengths[p] = static_cast<std::uint32_t>((*result.learned.*kLearnedParts[p]).size());
  const std::size_t start = out.size();
  out.append(kRecordMark).append("3\n");
  append_bytes(RecordHeader{key, seed, result.failed_at, static_cast<std::uint32_t>(directory.size())}, out);
  append_bytes(contents, out);
  append_numbers(result.values, out.append(directory));
  for (std::size_t p = 0; result.learned && p < kLearnedParts.size(); ++p)
    append_numbers(*result.learned.*kLearnedParts[p], out);
  for (const auto part : std::span(kFurtherParts).first(further)) {
    append_bytes(static_cast<std::uint32_t>((*result.learned.*part).size()), out);
    append_numbers(*result.learned.*part, out);
  }
  append_bytes(digest_of(std::string_view(out).substr(start)).low, out);
}

std::optional<RecordHeader> peek_record(std::string_view bytes) {
  if (bytes.size() < kMarkSize + sizeof(RecordHeader)) return std::nullopt;
  bytes.remove_prefix(kMarkSize);
  return take_bytes<RecordHeader>(bytes);
}

std::optional<RunResult> take_record(std::string_view& bytes, std::size_t* lacking) {
  std::string_view rest = bytes;
  RunResult result;
  try {
    std::string_view front = take_front(rest, kMarkSize + sizeof(RecordHeader));
    if (!take_front(front, kMarkSize).starts_with(kRecordMark)) return std::nullopt;
    const auto header = take_bytes<RecordHeader>(front);
    const char format = bytes[kRecordMark.size()];
    result.failed_at = header.failed_at;
    format == '3' ? take_format_3(rest, header.size, result)
                  : take_format_1_or_2(rest, format, header.size, result);
    const Digest digest = digest_of(bytes.substr(0, bytes.size() - rest.size()));
    if (take_checked<std::uint64_t>(rest) != digest.low) return std::nullopt;
  } catch (const CutShort& cut) {
    if (lacking != nullptr) *lacking = cut.lacking;
    return std::nullopt;
  }
  bytes = rest;
  return result.failed_at == 0 ? std::move(result) : RunResult{result.failed_at, result.failure};
}

}  // namespace nashlag
