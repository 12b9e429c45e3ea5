#include "experiments/store/checkpoints.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "core/simulation/batch.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kCheckpointMark = "\xF5nlsave\n";

struct CheckpointHeader {
  struct Run {
    Digest key;
    std::uint64_t seed;
  };

  std::uint32_t k;
  std::uint32_t count;
  std::array<Run, kLanes> runs;
  Digest context;  ///< Of all else that the state depends on.
};

constexpr std::size_t kHeaderBytes = kCheckpointMark.size() + sizeof(CheckpointHeader);

bool has_sound_checksum(const fs::path& path) {
  std::size_t left = fs::file_size(path);
  if (left < kHeaderBytes + sizeof(Digest)) return false;
  File file(path, O_RDONLY);
  RunningDigest checksum;
  for (left -= sizeof(Digest); left > 0; left -= std::min(left, kPieceBytes))
    checksum.add(file.read(std::min(left, kPieceBytes)));
  std::string expected;
  append_bytes(checksum.digest(), expected);
  return file.read(sizeof(Digest)) == expected;
}

fs::path unused_path_in(const fs::path& folder) {
  for (std::size_t number = 1;; ++number) {
    fs::path path = folder / fmt::format("batch-{}.checkpoint", number);
    if (!fs::exists(path)) return path;
  }
}

}  // namespace

Checkpoints::Draft::Draft(const fs::path& path) : file(path, O_WRONLY | O_CREAT | O_TRUNC) {}

Checkpoints::Checkpoints(const Folder& folder, const Plan& plan, Listener& listener)
    : folder_(folder.in_store("checkpoints")), plan_(plan), index_(plan), listener_(listener) {}

std::string Checkpoints::header_of(const Runs& runs, std::uint32_t k) const {
  CheckpointHeader header{k, static_cast<std::uint32_t>(runs.size()), {}, {}};
  std::string context = std::to_string(kStateVersion);
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    header.runs[lane] = {plan_.cell_of(runs[lane]).key, plan_.seed_of(runs[lane])};
    context += plan_.keeps_track(runs[lane]) ? '*' : plan_.keeps_actions(runs[lane]) ? '+' : '-';
  }
  for (const MeasureType& measure : plan_.measures)
    context.append(" ").append(measure.name).append(measure.definition) += std::to_string(measure.extent);
  // Another build may find the equilibria with other last bits.
  for (const std::vector<double>& point : plan_.games.at(plan_.cell_of(runs[0]).levels[kGame]).equilibria) {
    for (const double coordinate : point) append_bytes(coordinate, context);
  }
  header.context = digest_of(context);
  std::string bytes(kCheckpointMark);
  append_bytes(header, bytes);
  return bytes;
}

Checkpoints::Saved Checkpoints::identify(const fs::path& path,
                                         const std::function<bool(std::size_t)>& is_preferred) const {
  const std::string bytes = File(path, O_RDONLY).read(kHeaderBytes);
  if (bytes.size() < kHeaderBytes) return {};
  std::string_view rest = std::string_view(bytes).substr(kCheckpointMark.size());
  const auto header = take_bytes<CheckpointHeader>(rest);
  Runs runs;
  for (const auto& [key, seed] : std::span(header.runs).first(std::min<std::size_t>(header.count, kLanes))) {
    Runs equals = index_.runs_of(key, seed);
    std::erase_if(equals,
                  [&](std::size_t run) { return !plan_.owns(run) || std::ranges::count(runs, run) > 0; });
    if (equals.empty()) return {};
    runs.push_back(
        std::ranges::min(equals, {}, [&](std::size_t run) { return std::pair(!is_preferred(run), run); }));
  }
  return !runs.empty() && header_of(runs, header.k) == bytes ? Saved{runs, header.k, path} : Saved{};
}

/// A draft that a kill cut short is of no use.
std::vector<fs::path> Checkpoints::files() const {
  std::vector<fs::path> paths;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
    if (entry.path().extension() == ".draft") fs::remove(entry.path(), ignored);
    if (entry.path().extension() == ".checkpoint") paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

std::vector<Checkpoints::Saved> Checkpoints::find(std::span<const std::size_t> pending,
                                                  const RunResults& done) {
  remove_finished(done);
  std::vector<Saved> found;
  std::set<std::size_t> taken;
  const auto is_open = [&](std::size_t run) {
    return std::ranges::binary_search(pending, run) && !taken.contains(run);
  };
  for (const fs::path& path : pending.empty() ? std::vector<fs::path>() : files()) {
    try {
      if (!has_sound_checksum(path)) {
        listener_.warn(path.string() +
                       ": this checkpoint is damaged or cut short, so it is ignored and removed");
        fs::remove(path);
      } else if (Saved saved = identify(path, is_open); saved.runs.empty()) {
        listener_.warn(
            path.string() +
            ": this checkpoint is of another study or version of nashlag, so it is ignored; delete it "
            "unless you will go on with that study");
      } else if (std::ranges::any_of(saved.runs, is_open)) {
        taken.insert(saved.runs.begin(), saved.runs.end());
        paths_[saved.runs] = path;
        found.push_back(std::move(saved));
      }
    } catch (const std::system_error& fault) {
      listener_.warn(fmt::format("{}: this checkpoint is ignored: {}", path.string(), fault.code().message()));
    }
  }
  return found;
}

void Checkpoints::remove_finished(const RunResults& done) {
  const auto is_done = [&](std::size_t run) { return done.has(run); };
  std::error_code ignored;
  for (const fs::path& path : files()) {
    try {
      const Runs runs = identify(path, is_done).runs;
      if (!runs.empty() && std::ranges::all_of(runs, is_done)) fs::remove(path);
    } catch (const std::system_error&) {
      continue;  // `find` names it.
    }
  }
  if (fs::is_directory(folder_, ignored)) fs::remove(folder_, ignored);  // Only if it is empty.
}

std::string Checkpoints::read(const Runs& runs, std::size_t offset) {
  std::unique_lock lock(mutex_);
  const fs::path path = paths_.at(runs);
  lock.unlock();
  try {
    File file(path, O_RDONLY);
    file.seek(kHeaderBytes + offset);
    return file.read(kPieceBytes);
  } catch (const std::system_error&) {
    return {};
  }
}

void Checkpoints::write(const Runs& runs, const Piece& piece) {
  const fs::path path = folder_ / (digest_of(fmt::format("{}", fmt::join(runs, " "))).hex() + ".draft");
  try {
    write_piece(runs, piece, path);
  } catch (const std::system_error& fault) {
    const std::lock_guard lock(mutex_);
    drafts_.erase(runs);
    std::error_code ignored;
    fs::remove(path, ignored);
    if (!std::exchange(warned_, true))
      listener_.warn(fmt::format("a checkpoint could not be saved, but the runs go on: {}", fault.what()));
  }
}

void Checkpoints::write_piece(const Runs& runs, const Piece& piece, const fs::path& path) {
  std::unique_lock lock(mutex_);
  if (piece.first) {
    fs::create_directories(folder_);
    drafts_.erase(runs);
    drafts_.try_emplace(runs, path);
  }
  if (!drafts_.contains(runs)) return;  // An earlier piece failed.
  auto& [file, checksum] = drafts_.at(runs);
  lock.unlock();
  const std::string header = piece.first ? header_of(runs, piece.k) : "";
  for (const std::string_view bytes : {std::string_view(header), piece.bytes}) {
    file.write(bytes);
    checksum.add(bytes);
  }
  if (!piece.last) return;
  std::string end;
  append_bytes(checksum.digest(), end);
  file.write(end);
  file.flush();
  file.close();
  lock.lock();
  const fs::path target = paths_.contains(runs) ? paths_[runs] : unused_path_in(folder_);
  fs::rename(path, target);
  paths_[runs] = target;
  drafts_.erase(runs);
}

bool Checkpoints::has(const Runs& runs) {
  const std::lock_guard lock(mutex_);
  return paths_.contains(runs);
}

void Checkpoints::remove(const Runs& runs) {
  const std::lock_guard lock(mutex_);
  std::error_code ignored;
  if (const auto entry = paths_.extract(runs)) fs::remove(entry.mapped(), ignored);
}

std::size_t Checkpoints::runs_saved() {
  const std::lock_guard lock(mutex_);
  std::set<std::size_t> saved;
  for (const auto& [runs, path] : paths_) saved.insert(runs.begin(), runs.end());
  return saved.size();
}

}  // namespace nashlag
