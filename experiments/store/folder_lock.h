#pragma once

#include <thread>

#include "experiments/common/files.h"
#include "experiments/common/listener.h"

namespace nashlag {

/// Keeps other jobs out of a store. Many clusters have no `flock`, or have it on some nodes only, so the holder
/// also creates a file that names it. That outlives a job which is killed, and the next one must then tell.
class FolderLock {
 public:
  /// Waits while another job has it. One on another machine that shows no life for `silence` is taken to be
  /// dead.
  FolderLock(const std::filesystem::path& store, Listener& listener,
             std::chrono::milliseconds silence = std::chrono::minutes(2));
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  bool try_to_hold();
  void remove_dead_holder(std::chrono::milliseconds silence);
  void show_life(const std::stop_token& stop, std::chrono::milliseconds interval) const;

  File lock_;
  File::Lock state_ = File::Lock::kBusy;
  std::filesystem::path path_;  ///< Of the file that names the holder.
  std::string name_;            ///< What this job writes there.
  std::string seen_;            ///< What another has written, and since when that has not changed.
  std::chrono::steady_clock::time_point seen_since_ = std::chrono::steady_clock::now();
  std::jthread pulse_;
};

}  // namespace nashlag
