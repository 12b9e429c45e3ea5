#include "experiments/store/log_scan.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/files.h"
#include "experiments/store/run_index.h"

namespace nashlag {
namespace {

/// The part of a file from some offset on, as far as it has been read.
class Window {
 public:
  explicit Window(const std::filesystem::path& path)
      : file_(path, O_RDONLY), end_(std::filesystem::file_size(path)) {}

  std::uint64_t offset() const { return offset_; }
  bool at_end() const { return offset_ >= end_; }
  std::string_view bytes() const { return std::string_view(bytes_).substr(passed_); }
  void pass(std::size_t count) { passed_ += count, offset_ += count; }

  /// Reads at least that many more. False, with none read, if the file has fewer.
  bool extend(std::size_t count) {
    constexpr std::size_t kLeastRead = 1 << 20;
    const std::uint64_t unread = end_ - offset_ - bytes().size();
    if (count > unread) return false;
    bytes_.erase(0, std::exchange(passed_, 0));
    const std::string more = file_.read(std::min<std::uint64_t>(unread, std::max(count, kLeastRead)));
    bytes_ += more;
    if (more.size() < count) end_ = offset_ + bytes_.size();  // It has shrunk in the meantime.
    return true;
  }

  /// To the next thing that begins like a record, or to the end.
  void pass_damage() {
    if (bytes().empty()) extend(1);
    pass(std::min<std::size_t>(1, bytes().size()));
    while (bytes().find(kRecordMark) == std::string_view::npos) {
      pass(bytes().size() - std::min(bytes().size(), kRecordMark.size()));
      if (!extend(1)) break;
    }
    pass(std::min(bytes().find(kRecordMark), bytes().size()));
  }

 private:
  File file_;
  std::uint64_t end_;
  std::uint64_t offset_ = 0;
  std::string bytes_;
  std::size_t passed_ = 0;
};

std::string name_damage(std::string_view damaged, const Plan& plan, const RunIndex& index) {
  const std::optional<RecordHeader> header = peek_record(damaged);
  const std::vector<std::size_t> numbers =
      header ? index.runs_of(header->key, header->seed) : std::vector<std::size_t>();
  if (numbers.empty()) return "a record";
  return fmt::format("the record of cell {}, seed {}", plan.cell_of(numbers[0]).number, header->seed);
}

}  // namespace

Fitting::Fitting(const Plan& plan)
    : seeds_(plan.seeds.size()),
      action_seeds_(plan.action_seeds),
      is_format_1_(!plan.action_quota),
      wanted_{series_of(plan.measures, plan.recorded.size(), false),
              series_of(plan.measures, plan.recorded.size(), true)} {}

std::optional<RunResult> Fitting::fitted(RunResult stored, std::size_t run) const {
  if (stored.failed_at != 0) return stored;
  const bool keeps_actions = run % seeds_ < action_seeds_;
  if (keeps_actions && (!stored.learned || (run % seeds_ == 0 && stored.learned->track.size() == 1)))
    return std::nullopt;
  if (!keeps_actions) stored.learned = nullptr;
  const SeriesList& wanted = wanted_[keeps_actions ? 1 : 0];
  if (*stored.series == *wanted) return stored;
  RunResult result{.series = wanted, .learned = stored.learned};
  result.values.reserve(total_length(*wanted));
  for (const Series& series : *wanted) {
    const auto is_it = [&](const Series& other) {
      return other.name == series.name && other.definition == series.definition;
    };
    const std::span<const double> values = stored.curve(series.name);
    if (values.size() >= series.length && std::ranges::any_of(*stored.series, is_it)) {
      result.values.insert(result.values.end(), values.last(series.length).begin(), values.end());
    } else if (is_format_1_) {
      result.values.insert(result.values.end(), series.length, kNone);  // It has no average distance.
    } else {
      return std::nullopt;
    }
  }
  return result;
}

std::vector<ByteRange> scan_log(const std::filesystem::path& path, const Plan& plan, const RunVisitor& visit,
                                Listener& listener) {
  std::vector<ByteRange> damages;
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return damages;
  const RunIndex index(plan);
  const Fitting fitting(plan);
  for (Window window(path); !window.at_end();) {
    const std::uint64_t offset = window.offset();
    std::string_view rest = window.bytes();
    std::size_t lacking = 0;
    if (const std::optional<RunResult> stored = take_record(rest, &lacking)) {
      const RecordHeader header = peek_record(window.bytes()).value();
      const std::size_t size = window.bytes().size() - rest.size();
      for (const std::size_t run : index.runs_of(header.key, header.seed)) {
        if (const std::optional<RunResult> own = fitting.fitted(*stored, run)) visit(run, *own, {offset, size});
      }
      window.pass(size);
    } else if (lacking == 0 || !window.extend(lacking)) {
      if (damages.size() < kMaxWarnings) {
        listener.warn(fmt::format("{}: {} is damaged or cut short, at byte {}; `nashlag run` recomputes it",
                                  path.string(), name_damage(window.bytes(), plan, index), offset));
      }
      window.pass_damage();
      damages.push_back({offset, window.offset() - offset});
    }
  }
  if (damages.size() > kMaxWarnings)
    listener.warn(fmt::format("{}: {} more records are damaged", path.string(), damages.size() - kMaxWarnings));
  return damages;
}

}  // namespace nashlag
