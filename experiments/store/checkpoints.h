// The saved state of batches in flight, a file for each.
#pragma once

#include <map>
#include <mutex>

#include "experiments/plan/results.h"
#include "experiments/store/folder.h"
#include "experiments/store/run_index.h"

namespace nashlag {

/// A state may be as large as the memory, so it travels in pieces of up to this size.
inline constexpr std::size_t kPieceBytes = 1 << 18;

struct Piece {
  std::uint32_t k;  ///< The iterations that the state has behind it.
  bool first;
  bool last;
  std::string_view bytes;
};

/// Several threads may call it at once, each about a batch of its own.
class Checkpoints {
 public:
  /// The numbers of its runs in the plan, by lane.
  using Runs = std::vector<std::size_t>;

  struct Saved {
    Runs runs;
    std::uint32_t k;
    std::filesystem::path path;
  };

  Checkpoints(const Folder& folder, const Plan& plan, Listener& listener);

  /// Those from which some of the `pending` runs, which rise, can go on. Their other runs may be done, or be in
  /// another checkpoint too. It warns of those that are damaged or foreign.
  std::vector<Saved> find(std::span<const std::size_t> pending, const RunResults& done);
  /// Removes those whose runs are all done.
  void remove_finished(const RunResults& done);

  /// The piece of the state from that byte on; empty at the end of the file, or if it cannot be read.
  std::string read(const Runs& runs, std::size_t offset);
  /// The last piece replaces the batch's checkpoint at one stroke. A failed write draws a warning.
  void write(const Runs& runs, const Piece& piece);

  bool has(const Runs& runs);
  void remove(const Runs& runs);
  /// How many runs have one.
  std::size_t runs_saved();

 private:
  struct Draft {
    explicit Draft(const std::filesystem::path& path);

    File file;
    RunningDigest checksum;
  };

  std::string header_of(const Runs& runs, std::uint32_t k) const;
  /// Empty unless the file holds runs of this plan. Among the runs of equal cells, it takes preferred ones.
  Saved identify(const std::filesystem::path& path, const std::function<bool(std::size_t)>& is_preferred) const;
  std::vector<std::filesystem::path> files() const;
  void write_piece(const Runs& runs, const Piece& piece, const std::filesystem::path& path);

  std::filesystem::path folder_;
  const Plan& plan_;
  RunIndex index_;
  Listener& listener_;
  std::mutex mutex_;  ///< For those below.
  std::map<Runs, std::filesystem::path> paths_;
  std::map<Runs, Draft> drafts_;
  bool warned_ = false;
};

}  // namespace nashlag
