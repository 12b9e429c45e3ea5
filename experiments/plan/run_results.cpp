#include "experiments/plan/run_results.h"

#include <deque>
#include <mutex>
#include <unordered_map>

namespace nashlag {
namespace {

using Note = RunResults::Note;

constexpr std::size_t kRunsPerBlock = 64;

Note note_of(const RunResult& result, std::uint64_t offset, std::size_t size) {
  return {offset, static_cast<std::uint32_t>(size), result.failed_at == 0 ? Note::kHealthy : Note::kFailed,
          result.failure, result.learned != nullptr};
}

/// What the runs take once they are read.
std::size_t bytes_in_memory(std::span<const Note> notes) {
  std::size_t bytes = 0;
  for (const Note& note : notes)
    bytes += sizeof(RunResult) + note.size + (note.has_actions ? sizeof(Learned) : 0);
  return bytes;
}

}  // namespace

class RunResults::Cache {
 public:
  Cache(std::size_t seeds, Reader reader) : seeds_(seeds), reader_(std::move(reader)) {}

  std::size_t start_of_block(std::size_t run) const { return run - run % seeds_ % kRunsPerBlock; }

  std::shared_ptr<const Block> block_at(std::size_t first, std::span<const Note> all) {
    std::unique_lock lock(mutex_);
    if (const auto found = blocks_.find(first); found != blocks_.end()) return found->second;
    lock.unlock();
    const auto notes = all.subspan(first, std::min(kRunsPerBlock, seeds_ - first % seeds_));
    auto block = std::make_shared<const Block>(reader_(first, notes));
    lock.lock();
    for (; bytes_ > kCacheBytes; oldest_first_.pop_front()) {
      blocks_.erase(oldest_first_.front().first);
      bytes_ -= oldest_first_.front().second;
    }
    if (blocks_.emplace(first, block).second)
      bytes_ += oldest_first_.emplace_back(first, bytes_in_memory(notes)).second;
    return block;
  }

  void forget(std::size_t run) { blocks_.erase(start_of_block(run)); }

 private:
  std::size_t seeds_;
  Reader reader_;
  std::mutex mutex_;
  std::unordered_map<std::size_t, std::shared_ptr<const Block>> blocks_;  ///< By their first runs.
  std::deque<std::pair<std::size_t, std::size_t>> oldest_first_;          ///< First runs, and bytes.
  std::size_t bytes_ = 0;
};

RunResults::RunResults(std::size_t cells, std::size_t seeds, Reader reader)
    : notes_(cells * seeds), cache_(std::make_shared<Cache>(seeds, std::move(reader))) {}

void RunResults::add(std::size_t run, const RunResult& result, std::uint64_t offset, std::size_t size) {
  notes_[run] = note_of(result, offset, size);
  cache_->forget(run);
}

void RunResults::push_back(std::optional<RunResult> result) {
  notes_.push_back(result ? note_of(*result, 0, 0) : Note());
  held_.push_back(result ? std::make_shared<const RunResult>(std::move(*result)) : nullptr);
}

void RunResults::hold_if_few() {
  if (!cache_ || bytes_in_memory(notes_) > kCacheBytes) return;
  for (std::size_t run = 0; run < size(); ++run) held_.push_back((*this)[run]);
  cache_.reset();
}

std::shared_ptr<const RunResult> RunResults::operator[](std::size_t run) const {
  if (!has(run)) return nullptr;
  if (!cache_) return held_[run];
  const std::size_t first = cache_->start_of_block(run);
  const std::shared_ptr<const Block> block = cache_->block_at(first, notes_);
  return {block, &(*block)[run - first].value()};
}

void RunResults::visit(std::size_t first, std::size_t count,
                       const std::function<void(const RunResult*)>& visitor) const {
  const std::size_t end = first + count;
  for (std::size_t run = first; run < end && !cache_; ++run) visitor(held_[run].get());
  for (std::size_t run = first; run < end && cache_;) {
    const std::size_t start = cache_->start_of_block(run);
    const std::shared_ptr<const Block> block = cache_->block_at(start, notes_);
    for (; run < std::min(end, start + block->size()); ++run) {
      const std::optional<RunResult>& result = (*block)[run - start];
      visitor(result ? &*result : nullptr);
    }
  }
}

}  // namespace nashlag
