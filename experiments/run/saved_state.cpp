#include "experiments/run/saved_state.h"

#include <utility>

namespace nashlag {

void save_state(Simulation& simulation, const Job& job, JobQueue& queue) {
  std::string piece;
  bool first = true;
  const auto pass_on = [&](bool last) {
    queue.write_checkpoint(job, {simulation.k(), std::exchange(first, false), last, piece});
    piece.clear();
  };
  simulation.save([&](std::string_view bytes) {
    while (!bytes.empty()) {
      if (piece.size() == kPieceBytes) pass_on(false);
      const std::size_t count = std::min(bytes.size(), kPieceBytes - piece.size());
      piece += bytes.substr(0, count);
      bytes.remove_prefix(count);
    }
  });
  pass_on(true);
}

void load_state(Simulation& simulation, const Job& job, JobQueue& queue) {
  std::string piece;
  std::size_t offset = 0;  // Of the piece.
  std::size_t used = 0;
  simulation.load([&](std::span<char> bytes) {
    while (!bytes.empty()) {
      if (used == piece.size()) piece = queue.read_checkpoint(job, offset += std::exchange(used, 0));
      if (piece.empty()) throw ArchiveError("it ends too soon, or cannot be read");
      const std::size_t count = piece.copy(bytes.data(), bytes.size(), used);
      used += count;
      bytes = bytes.subspan(count);
    }
  });
}

}  // namespace nashlag
