#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "experiments/common/files.h"
#include "experiments/common/listener.h"
#include "experiments/store/folder_lock.h"
#include "experiments/store/ledger.h"

namespace nashlag {

inline constexpr const char* kPlanName = "plan.json";

/// An output folder, locked for one job. A ledger lists the files that we wrote; no other is replaced.
class Folder {
 public:
  /// Throws `InputError`, with nothing changed, if the folder cannot be used. Waits while another job has it.
  Folder(std::filesystem::path path, Listener& listener);

  /// Throws `InputError` unless `path` holds stored results that this version can read.
  static void require_store(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path in_store(const std::string& name) const { return path_ / kStoreName / name; }

  /// Throws `InputError` if a file that is not ours has one of these names.
  void require_ours(std::span<const char* const> names) const;
  /// Enters `name` in the ledger. False, with a warning, if a file that is not ours has that name.
  bool claim(const std::string& name);
  /// Replaces a file at one stroke. False if it is not ours.
  bool write(const std::string& name, const std::function<void(File&)>& fill);
  bool write(const std::string& name, std::string_view bytes);
  /// As `write`, but a file that the user has edited since is kept.
  void write_editable(const std::string& name, std::string_view bytes);
  void write_in_store(const std::string& name, const std::function<void(File&)>& fill);
  void write_in_store(const std::string& name, std::string_view bytes);
  /// Removes our files whose names start so, since they would describe older results. Editable ones stay.
  void remove_written(const std::string& prefix);

 private:
  void replace(const std::filesystem::path& target, const std::function<void(File&)>& fill);
  void save_ledger();

  std::filesystem::path path_;
  Listener& listener_;
  std::unique_ptr<FolderLock> lock_;
  Ledger ledger_;
};

}  // namespace nashlag
