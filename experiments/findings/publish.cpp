#include "experiments/findings/publish.h"

#include "experiments/common/files.h"

namespace nashlag {

void publish(const NewFiles& files, const std::filesystem::path& folder, Listener& listener) {
  namespace fs = std::filesystem;
  const RunsInProgress signals_deferred(listener);
  const fs::path drafts = folder / kDraftsName;
  const bool is_new = fs::create_directories(folder);
  try {
    for (const auto& [name, bytes] : files) {
      fs::create_directories((drafts / name).parent_path());
      if (bytes) write_bytes(drafts / name, *bytes);
    }
    if (listener.wants_stop()) throw Stopped("stopped; " + folder.string() + " is as it was");
    for (const auto& [name, bytes] : files) fs::create_directories((folder / name).parent_path());
  } catch (...) {
    std::error_code ignored;
    fs::remove_all(drafts, ignored);
    if (is_new) fs::remove(folder, ignored);
    throw;
  }
  for (const auto& [name, bytes] : files)
    bytes ? fs::rename(drafts / name, folder / name) : void(fs::remove(folder / name));
  fs::remove_all(drafts);
}

}  // namespace nashlag
