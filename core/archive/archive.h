#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string_view>
#include <type_traits>

namespace nashlag {

using ByteSink = std::function<void(std::string_view)>;
/// Fills all of the span, or throws.
using ByteSource = std::function<void(std::span<char>)>;

/// Some state cannot be saved, or what was saved does not fit.
class ArchiveError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Saves state as bytes, or loads it into an object that was made in the same way. One function, `transfer`,
/// lists an object's members for both. Whoever keeps the bytes must guard them with a checksum.
class Archive {
 public:
  static Archive into(ByteSink sink) { return {std::move(sink), {}}; }
  static Archive from(ByteSource source) { return {{}, std::move(source)}; }

  bool loading() const { return !sink_; }

  /// Each part is a plain value, or a span, vector or text of those. A span must have the length that it had.
  template <class... Parts>
  void operator()(Parts&&... parts) {
    (transfer(parts), ...);
  }

  /// For a number that must be the same when it is loaded.
  void expect(std::uint64_t number) {
    std::uint64_t saved = number;
    transfer(saved);
    if (saved != number) throw ArchiveError("it was saved by another version, or for other runs");
  }

 private:
  Archive(ByteSink sink, ByteSource source) : sink_(std::move(sink)), source_(std::move(source)) {}

  template <class Part>
  void transfer(Part& part) {
    if constexpr (requires { part.resize(0); }) {
      std::uint64_t size = part.size();
      transfer(size);
      part.resize(size);
      transfer_plain(part.data(), part.size());
    } else if constexpr (requires { part.size_bytes(); }) {
      expect(part.size());
      transfer_plain(part.data(), part.size());
    } else {
      transfer_plain(&part, 1);
    }
  }

  template <class Plain>
  void transfer_plain(Plain* first, std::size_t count) {
    static_assert(std::is_trivially_destructible_v<Plain> && !std::is_pointer_v<Plain>);
    const std::span bytes(reinterpret_cast<char*>(first), count * sizeof(Plain));
    if (count > 0) loading() ? source_(bytes) : sink_({bytes.data(), bytes.size()});
  }

  ByteSink sink_;
  ByteSource source_;
};

}  // namespace nashlag
