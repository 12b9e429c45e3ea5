#include "experiments/store/run_log.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

#include "experiments/store/record.h"
#include "experiments/store/run_index.h"

namespace nashlag {
namespace {

constexpr const char* kLogName = "runs.log";
constexpr std::size_t kBlockBytes = 1 << 20;

std::string name_damage(std::string_view damaged, const Plan& plan, const RunIndex& index) {
  const std::optional<RecordHeader> header = peek_record(damaged);
  const std::vector<std::size_t> numbers =
      header ? index.runs_of(header->key, header->seed) : std::vector<std::size_t>();
  if (numbers.empty()) return "a record";
  return fmt::format("the record of cell {}, seed {}", plan.cell_of(numbers[0]).number, header->seed);
}

/// A stored run gives the plan exactly the series that computing it would, or else is passed over.
std::optional<RunResult> fitted(const RunResult& stored, const Plan& plan, std::size_t run,
                                const SeriesList& wanted) {
  if (stored.failed_at != 0) return stored;
  const bool keeps_actions = plan.keeps_actions(run);
  if (keeps_actions && (!stored.learned || (plan.keeps_track(run) && stored.learned->track.size() == 1)))
    return std::nullopt;
  RunResult result{.series = wanted, .learned = keeps_actions ? stored.learned : nullptr};
  result.values.reserve(total_length(*wanted));
  for (const Series& series : *wanted) {
    const auto is_it = [&](const Series& other) {
      return other.name == series.name && other.definition == series.definition;
    };
    const std::span<const double> values = stored.curve(series.name);
    if (values.size() >= series.length && std::ranges::any_of(*stored.series, is_it)) {
      result.values.insert(result.values.end(), values.last(series.length).begin(), values.end());
    } else if (plan.action_quota) {
      return std::nullopt;
    } else {
      result.values.insert(result.values.end(), series.length, kNone);  // Format 1 has no average distance.
    }
  }
  return result;
}

std::filesystem::path mended_log(Folder& folder, const Plan& plan, RunResults& runs, Listener& listener) {
  if (const std::optional<std::string> sound = load_runs(folder.path(), plan, runs, listener))
    folder.write_in_store(kLogName, *sound);
  return folder.in_store(kLogName);
}

}  // namespace

std::optional<std::string> load_runs(const std::filesystem::path& folder, const Plan& plan, RunResults& runs,
                                     Listener& listener) {
  runs.resize(plan.run_count());
  const std::filesystem::path path = folder / kStoreName / kLogName;
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return std::nullopt;
  std::string log = read_bytes(path);
  const RunIndex index(plan);
  const std::array wanted = {series_of(plan.measures, plan.recorded.size(), false),
                             series_of(plan.measures, plan.recorded.size(), true)};
  std::size_t kept = 0;
  std::size_t damages = 0;
  for (std::string_view rest = log; !rest.empty();) {
    const std::string_view record = rest;
    if (const std::optional<RunResult> result = take_record(rest)) {
      const RecordHeader header = *peek_record(record);
      for (const std::size_t run : index.runs_of(header.key, header.seed)) {
        if (auto own = fitted(*result, plan, run, wanted[plan.keeps_actions(run) ? 1 : 0]))
          runs[run] = std::move(own);
      }
      const std::size_t size = record.size() - rest.size();
      if (damages > 0) std::memmove(&log[kept], record.data(), size);
      kept += size;
      continue;
    }
    if (++damages <= kMaxWarnings) {
      listener.warn(fmt::format("{}: {} is damaged or cut short, at byte {}; `nashlag run` recomputes it",
                                path.string(), name_damage(record, plan, index), record.data() - log.data()));
    }
    rest.remove_prefix(std::min(rest.find(kRecordMark, 1), rest.size()));
  }
  if (damages > kMaxWarnings)
    listener.warn(fmt::format("{}: {} more records are damaged", path.string(), damages - kMaxWarnings));
  if (damages == 0) return std::nullopt;
  log.resize(kept);
  return log;
}

RunLog::RunLog(Folder& folder, const Plan& plan, RunResults& runs, Listener& listener)
    : plan_(plan), file_(mended_log(folder, plan, runs, listener), O_WRONLY | O_CREAT | O_APPEND) {}

void RunLog::append(std::span<const std::size_t> numbers, const RunResults& runs) {
  std::string bytes;
  for (const std::size_t run : numbers) {
    append_record(plan_.cell_of(run).key, plan_.seed_of(run), runs[run].value(), bytes);
    if (bytes.size() < kBlockBytes) continue;
    file_.write(bytes);
    bytes.clear();
  }
  file_.write(bytes);
}

}  // namespace nashlag
