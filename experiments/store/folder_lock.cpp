// The holder's file has its kind of lock, its process, its machine and the time at which it began. Without
// `flock`, it keeps counting after that, so that no clocks need agree.
#include "experiments/store/folder_lock.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <condition_variable>
#include <csignal>
#include <fstream>
#include <sstream>

#include "experiments/common/digest.h"

namespace nashlag {
namespace {

/// With the space in which its processes are numbered, since containers may share the name.
std::string this_machine() {
  std::array<char, 256> name = {};
  gethostname(name.data(), name.size() - 1);
  std::error_code ignored;
  return fmt::format("{}/{}", name.data(),
                     std::filesystem::read_symlink("/proc/self/ns/pid", ignored).string());
}

std::string line_in(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  return line;
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& store, Listener& listener,
                       std::chrono::milliseconds silence)
    : lock_(store / "lock", O_RDWR | O_CREAT), path_(store / "holder") {
  for (bool is_told = false;; is_told = true) {
    if (state_ == File::Lock::kBusy) state_ = lock_.try_lock();
    if (state_ != File::Lock::kBusy) {
      remove_dead_holder(silence);
      if (try_to_hold()) break;
    }
    if (!is_told) {
      listener.tell(
          fmt::format("{} is in use by another job; waiting for it to end{}", store.parent_path().string(),
                      state_ == File::Lock::kBusy ? "" : ". If it has ended, delete " + path_.string()));
    }
    listener.stop_if_wanted();
    std::this_thread::sleep_for(kPatience);
  }
  if (state_ == File::Lock::kUnsupported)
    pulse_ = std::jthread(std::bind_front(&FolderLock::show_life, this), silence / 12);
}

FolderLock::~FolderLock() {
  pulse_ = {};
  std::error_code ignored;
  if (line_in(path_).starts_with(name_)) std::filesystem::remove(path_, ignored);
}

bool FolderLock::try_to_hold() {
  std::optional<File> file;
  try {
    file.emplace(path_, O_WRONLY | O_CREAT | O_EXCL);
    name_ = fmt::format("{} {} {} {} ", state_ == File::Lock::kHeld ? "flock" : "pulse", getpid(),
                        this_machine(), std::chrono::system_clock::now().time_since_epoch().count());
    file->write(name_);
    file->close();
    return true;
  } catch (const std::system_error& fault) {
    if (fault.code() == std::errc::file_exists) return false;
    if (file) std::filesystem::remove(path_);
    throw;
  }
}

void FolderLock::remove_dead_holder(std::chrono::milliseconds silence) {
  if (!std::filesystem::exists(path_)) return;
  const std::string line = line_in(path_);
  if (std::exchange(seen_, line) != line) seen_since_ = std::chrono::steady_clock::now();
  std::string kind;
  pid_t process = 0;
  std::string machine;
  std::istringstream(line) >> kind >> process >> machine;
  if (kind == "flock" && state_ == File::Lock::kHeld) return void(std::filesystem::remove(path_));
  const bool is_dead = machine == this_machine()
                           ? kill(process, 0) != 0 && errno == ESRCH
                           : kind != "flock" && std::chrono::steady_clock::now() - seen_since_ > silence;
  // Of several jobs that find it dead, one removes it. Another might remove that one's file instead.
  if (is_dead && std::filesystem::create_directory(path_.string() + "-ended-" + digest_of(line).hex()))
    std::filesystem::remove(path_);
}

void FolderLock::show_life(const std::stop_token& stop, std::chrono::milliseconds interval) const {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any stopped;
  for (std::size_t count = 0; !stopped.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); });
       ++count) {
    if (line_in(path_).starts_with(name_)) std::fstream(path_) << name_ << count;
  }
}

}  // namespace nashlag
