#include "experiments/store/run_log.h"

#include <fcntl.h>

#include <algorithm>

#include "experiments/store/log_scan.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

constexpr const char* kLogName = "runs.log";
constexpr std::size_t kBlockBytes = 1 << 20;

/// The open file keeps its records even if the log is mended or removed.
RunResults::Reader reader_of(const fs::path& path, const Plan& plan) {
  std::error_code ignored;
  const auto file = fs::exists(path, ignored) ? std::make_shared<File>(path, O_RDONLY) : nullptr;
  return [path, file, fitting = Fitting(plan)](std::size_t first, std::span<const RunResults::Note> notes) {
    RunResults::Block block(notes.size());
    std::string bytes;
    std::string_view rest;
    for (std::size_t i = 0; i < notes.size(); ++i) {
      if (notes[i].status == RunResults::Note::kMissing) continue;
      if (rest.empty()) {  // Records that follow each other are read together.
        std::uint64_t end = notes[i].offset;
        for (std::size_t j = i; j < notes.size() && notes[j].offset == end; ++j) end += notes[j].size;
        rest = bytes = file->read_at(notes[i].offset, end - notes[i].offset);
      }
      if (std::optional<RunResult> stored = take_record(rest))
        block[i] = fitting.fitted(std::move(*stored), first + i);
      if (!block[i])
        throw std::runtime_error(path.string() + ": was changed while it was in use; repeat the command");
    }
    return block;
  };
}

RunResults indexed_runs(const fs::path& path, const Plan& plan, Listener& listener,
                        std::vector<ByteRange>& damages, std::uint64_t earlier_bytes = 0) {
  RunResults runs(plan.cells.size(), plan.seeds.size(), reader_of(path, plan));
  const auto add = [&](std::size_t run, const RunResult& result, const ByteRange& record) {
    if (result.failure != Failure::kException || record.offset >= earlier_bytes)
      runs.add(run, result, record.offset, record.size);
  };
  damages = scan_log(path, plan, add, listener);
  return runs;
}

void copy_without(const fs::path& path, std::vector<ByteRange> damages, File& copy) {
  const File log(path, O_RDONLY);
  damages.push_back({fs::file_size(path), 0});
  std::uint64_t at = 0;
  for (const auto& [offset, size] : damages) {
    for (; at < offset; at += kBlockBytes)
      copy.write(log.read_at(at, std::min<std::uint64_t>(kBlockBytes, offset - at)));
    at = offset + size;
  }
}

RunResults runs_of_mended_log(Folder& folder, const Plan& plan, Listener& listener,
                              std::uint64_t earlier_bytes) {
  const fs::path path = log_of(folder.path());
  File(path, O_WRONLY | O_CREAT).close();
  std::vector<ByteRange> damages;
  RunResults runs = indexed_runs(path, plan, listener, damages, earlier_bytes);
  if (damages.empty()) return runs;
  folder.write_in_store(kLogName, [&](File& copy) { copy_without(path, damages, copy); });
  return indexed_runs(path, plan, listener, damages, earlier_bytes);
}

}  // namespace

fs::path log_of(const fs::path& folder) { return folder / kStoreName / kLogName; }

RunResults load_runs(const fs::path& folder, const Plan& plan, Listener& listener) {
  std::vector<ByteRange> damages;
  return indexed_runs(log_of(folder), plan, listener, damages);
}

RunLog::RunLog(Folder& folder, const Plan& plan, Listener& listener, std::uint64_t earlier_bytes)
    : plan_(plan),
      runs_(runs_of_mended_log(folder, plan, listener, earlier_bytes)),
      file_(log_of(folder.path()), O_WRONLY | O_APPEND),
      written_(fs::file_size(log_of(folder.path()))) {}

void RunLog::append(std::size_t run, const RunResult& result) {
  const std::size_t before = waiting_.size();
  append_record(plan_.cell_of(run).key, plan_.seed_of(run), result, waiting_);
  runs_.add(run, result, written_ + before, waiting_.size() - before);
  if (waiting_.size() >= kBlockBytes) write();
}

void RunLog::write() {
  written_ += waiting_.size();
  file_.write(std::exchange(waiting_, {}));
}

RunResults RunLog::close() {
  write();
  file_.flush();
  file_.close();
  return std::move(runs_);
}

}  // namespace nashlag
