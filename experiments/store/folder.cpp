#include "experiments/store/folder.h"

#include <fcntl.h>
#include <fmt/format.h>

#include "experiments/plan/plan.h"
#include "nashlag/input.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) { return fs::exists(fs::symlink_status(path)); }

constexpr std::array kAlwaysWritten = {"runs.csv",        "cells.csv",     "curves.csv",
                                       "comparisons.csv", "manifest.json", "report.html"};

void refuse_newer_format(const fs::path& file) {
  if (!fs::is_regular_file(file)) return;
  const std::string head = File(file, O_RDONLY).read(4096);
  const std::string key = "\"format_version\":";
  const std::size_t at = head.find(key);
  const long found = at == std::string::npos ? 0 : std::strtol(&head[at + key.size()], nullptr, 10);
  if (found > kFormatVersion) {
    throw InputError(fmt::format("{}: format_version = {}: this nashlag reads up to {}; use a newer one",
                                 file.string(), found, kFormatVersion));
  }
}

void refuse_newer_store(const fs::path& folder) {
  refuse_newer_format(folder / kStoreName / kPlanName);
  refuse_newer_format(folder / "manifest.json");
}

}  // namespace

Folder::Folder(fs::path path, Listener& listener) : path_(std::move(path)), listener_(listener) {
  bool is_new = false;
  try {
    // The second look is for a job that has created the store, and its first table, in the meantime.
    try {
      if (!fs::is_directory(path_ / kStoreName)) require_ours(kAlwaysWritten);
    } catch (const InputError&) {
      if (!fs::is_directory(path_ / kStoreName)) throw;
    }
    refuse_newer_store(path_);
    is_new = fs::create_directories(path_ / kStoreName);
  } catch (const fs::filesystem_error& fault) {
    if (fault.code() == std::errc::no_space_on_device) throw;
    throw InputError(
        fmt::format("{}: cannot be used as the output folder: {}", path_.string(), fault.code().message()));
  }
  lock_ = std::make_unique<FolderLock>(path_ / kStoreName, listener_);
  // Beside a store that we have only now made, no file is ours, however it begins.
  if (!is_new || fs::exists(in_store(kLedgerName))) ledger_ = read_ledger(path_);
  require_ours(kAlwaysWritten);
  save_ledger();
}

void Folder::require_ours(std::span<const char* const> names) const {
  for (const char* name : names) {
    if (is_present(path_ / name) && !ledger_.contains(name)) {
      throw InputError(
          (path_ / name).string() +
          ": was not written by nashlag, and would be overwritten; move it, or choose another --out");
    }
  }
}

void Folder::require_store(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path / kStoreName / kPlanName, ignored)) {
    throw InputError(
        fmt::format("{}: holds no stored results ({}/plan.json); give a folder that `nashlag run` wrote",
                    path.string(), kStoreName));
  }
  refuse_newer_store(path);
}

void Folder::replace(const fs::path& target, const std::function<void(File&)>& fill) {
  const fs::path draft = in_store("draft");
  try {
    File file(draft, O_WRONLY | O_CREAT | O_TRUNC);
    fill(file);
    file.close();
  } catch (const std::system_error& fault) {
    fs::remove(draft);
    throw std::system_error(fault.code(), "cannot write " + target.string());
  }
  fs::rename(draft, target);
}

void Folder::write_in_store(const std::string& name, const std::function<void(File&)>& fill) {
  replace(in_store(name), [&](File& file) {
    fill(file);
    file.flush();
  });
}

void Folder::write_in_store(const std::string& name, std::string_view bytes) {
  write_in_store(name, [&](File& file) { file.write(bytes); });
}

/// It is saved often and can be recovered, so it does not wait for the disk.
void Folder::save_ledger() {
  replace(in_store(kLedgerName), [&](File& file) { file.write(encode_ledger(ledger_)); });
}

bool Folder::claim(const std::string& name) {
  if (!ledger_.contains(name) && is_present(path_ / name)) {
    listener_.warn((path_ / name).string() + " was not written by nashlag, so it is left as it is");
    return false;
  }
  fs::create_directories((path_ / name).parent_path());
  if (ledger_.try_emplace(name).second) save_ledger();
  return true;
}

bool Folder::write(const std::string& name, const std::function<void(File&)>& fill) {
  if (!claim(name)) return false;
  replace(path_ / name, fill);
  return true;
}

bool Folder::write(const std::string& name, std::string_view bytes) {
  return write(name, [&](File& file) { file.write(bytes); });
}

void Folder::write_editable(const std::string& name, std::string_view bytes) {
  if (ledger_.contains(name) && is_present(path_ / name)) {
    const std::string present = read_bytes(path_ / name);
    if (present != bytes && digest_of(present).hex() != ledger_[name]) return;
  }
  if (!write(name, bytes)) return;
  ledger_[name] = digest_of(bytes).hex();
  save_ledger();
}

void Folder::remove_written(const std::string& prefix) {
  const std::size_t removed = std::erase_if(ledger_, [&](const auto& line) {
    const bool outdated = line.first.starts_with(prefix) && line.second.empty();
    if (outdated) fs::remove(path_ / line.first);
    return outdated;
  });
  if (removed > 0) save_ledger();
}

}  // namespace nashlag
