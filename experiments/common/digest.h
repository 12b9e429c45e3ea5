#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/input/value.h"

namespace nashlag {

/// 128 bits of XXH3.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  bool operator==(const Digest&) const = default;
  std::string hex() const;
  static std::optional<Digest> from_hex(std::string_view text);
};

Digest digest_of(std::string_view bytes);
/// Ignores the order of keys, and how numbers were written.
Digest digest_of(const Value& value);

/// The `digest_of` bytes that come in pieces.
class RunningDigest {
 public:
  RunningDigest();
  ~RunningDigest();

  void add(std::string_view bytes);
  Digest digest() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Changes whenever this program, or a shared library of the user's that it has loaded, does.
Digest digest_of_program();
/// Of all code in core/ and baselines/, in hexadecimal digits. The build defines it.
const char* digest_of_sources();

}  // namespace nashlag
