// Plain file access. Faults are `std::system_error`s that name the file.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <string>
#include <string_view>

namespace nashlag {

class File {
 public:
  /// `flags` as for open(2).
  File(std::filesystem::path path, int flags);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  /// Ignores faults, so a file that was written needs `close` first.
  ~File();

  void write(std::string_view bytes);
  /// Up to `count` bytes; fewer only at the end.
  std::string read(std::size_t count);
  /// The same from that offset, for any thread at any time.
  std::string read_at(std::uint64_t offset, std::size_t count) const;
  void seek(std::size_t offset);
  /// Waits until the bytes are on the disk.
  void flush();
  /// A network file system may put off a failed write, such as one over quota, until now.
  void close();
  enum class Lock { kHeld, kBusy, kUnsupported };
  /// An exclusive lock, until this object or the process dies.
  Lock try_lock();

 private:
  [[noreturn]] void fail(const char* action) const;
  template <class ReadSome>
  std::string read_all(std::size_t count, const ReadSome& read_some) const;

  std::filesystem::path path_;
  int descriptor_;
  bool locked_ = false;
};

std::string read_bytes(const std::filesystem::path& path);
void write_bytes(const std::filesystem::path& path, std::string_view bytes);

static_assert(std::endian::native == std::endian::little, "the store is little-endian");

template <class Plain>
void append_bytes(const Plain& value, std::string& out) {
  out.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Reads from the front of `bytes`, which must be long enough.
template <class Plain>
Plain take_bytes(std::string_view& bytes) {
  Plain value;
  std::memcpy(&value, bytes.data(), sizeof value);
  bytes.remove_prefix(sizeof value);
  return value;
}

}  // namespace nashlag
