#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/simulation/run_result.h"

namespace nashlag {

/// The results of a plan, by run number. They stay in the store, and are read a cell at a time, so memory holds
/// only a note of each run and those that were read last. Any thread may read, while none adds.
class RunResults {
 public:
  static constexpr std::size_t kCacheBytes = 64'000'000;

  struct Note {
    enum Status : std::uint8_t { kMissing, kHealthy, kFailed };

    std::uint64_t offset = 0;  ///< Of its record.
    std::uint32_t size = 0;
    Status status = kMissing;  ///< Missing if the cell is invalid, or the run is not done.
    Failure failure = Failure::kNotFinite;
    bool has_actions = false;
  };
  /// Neighbouring runs of one cell.
  using Block = std::vector<std::optional<RunResult>>;
  /// Reads the runs from `first` on, one for each note.
  using Reader = std::function<Block(std::size_t first, std::span<const Note> notes)>;

  /// Without a store: `push_back` gives it the runs.
  RunResults() = default;
  /// All are missing until they are added.
  RunResults(std::size_t cells, std::size_t seeds, Reader reader);

  void add(std::size_t run, const RunResult& result, std::uint64_t offset, std::size_t size);
  void push_back(std::optional<RunResult> result);
  /// If all fit the cache, reads them and lets go of the store's file.
  void hold_if_few();

  std::size_t size() const { return notes_.size(); }
  std::span<const Note> notes() const { return notes_; }
  bool has(std::size_t run) const { return run < size() && notes_[run].status != Note::kMissing; }

  /// Null for a missing run, here and below.
  std::shared_ptr<const RunResult> operator[](std::size_t run) const;
  void visit(std::size_t first, std::size_t count, const std::function<void(const RunResult*)>& visitor) const;

 private:
  class Cache;

  std::vector<Note> notes_;
  // One of these has the runs.
  std::shared_ptr<Cache> cache_;
  std::vector<std::shared_ptr<const RunResult>> held_;
};

}  // namespace nashlag
