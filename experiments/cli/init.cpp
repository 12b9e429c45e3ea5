#include "experiments/cli/commands.h"
#include "experiments/common/files.h"
#include "experiments/common/shipped.h"

namespace nashlag {

void copy_shipped_studies(const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  std::vector<ShippedFile> missing;
  for (const ShippedFile& file : shipped_studies()) {
    const fs::path path = folder / file.name;
    if (!fs::exists(fs::symlink_status(path))) {
      missing.push_back(file);
    } else if (!fs::is_regular_file(path) || read_bytes(path) != file.text) {
      throw InputError(path.string() +
                       ": differs from the shipped file, and would be overwritten; choose another folder");
    }
  }
  for (const ShippedFile& file : missing) {
    fs::create_directories((folder / file.name).parent_path());
    try {
      write_bytes(folder / file.name, file.text);
    } catch (const std::system_error&) {
      // A part of a file would pass for the user's own at the next try.
      std::error_code ignored;
      fs::remove(folder / file.name, ignored);
      throw;
    }
  }
}

}  // namespace nashlag
