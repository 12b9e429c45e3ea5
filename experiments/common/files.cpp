#include "experiments/common/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstdio>
#include <system_error>
#include <utility>

namespace nashlag {

File::File(std::filesystem::path path, int flags)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail("open");
}

File::~File() {
  // Closing is not enough if a user's code has forked, since the child shares the lock.
  if (locked_) ::flock(descriptor_, LOCK_UN);
  if (descriptor_ >= 0) ::close(descriptor_);
}

void File::fail(const char* action) const {
  const int code = errno;
  throw std::system_error(code, std::generic_category(),
                          std::string("cannot ") + action + " " + path_.string());
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail("write");
    if (count > 0) bytes.remove_prefix(count);
  }
}

template <class ReadSome>
std::string File::read_all(std::size_t count, const ReadSome& read_some) const {
  std::string bytes(count, '\0');
  std::size_t filled = 0;
  while (filled < count) {
    const ssize_t got = read_some(&bytes[filled], filled);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) fail("read");
    if (got > 0) filled += got;
  }
  bytes.resize(filled);
  return bytes;
}

std::string File::read(std::size_t count) {
  return read_all(count, [&](char* to, std::size_t filled) { return ::read(descriptor_, to, count - filled); });
}

std::string File::read_at(std::uint64_t offset, std::size_t count) const {
  return read_all(count, [&](char* to, std::size_t filled) {
    return ::pread(descriptor_, to, count - filled, static_cast<off_t>(offset + filled));
  });
}

void File::seek(std::size_t offset) {
  if (::lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0) fail("read");
}

void File::flush() {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail("write");
}

/// File systems have many ways to say that they lack it, and Cray's is a number without a name.
File::Lock File::try_lock() {
  locked_ = ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
  return locked_ ? Lock::kHeld : errno == EWOULDBLOCK ? Lock::kBusy : Lock::kUnsupported;
}

std::string read_bytes(const std::filesystem::path& path) {
  File file(path, O_RDONLY);
  return file.read(std::filesystem::file_size(path));
}

void write_bytes(const std::filesystem::path& path, std::string_view bytes) {
  File file(path, O_WRONLY | O_CREAT | O_TRUNC);
  file.write(bytes);
  file.close();
}

}  // namespace nashlag
