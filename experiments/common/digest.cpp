#include "experiments/common/digest.h"

#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "experiments/common/files.h"

namespace nashlag {
namespace {

void write_canonical(const Value& value, std::string& out) {
  out += static_cast<char>(value.kind);
  append_bytes(value.number, out);
  append_bytes<std::uint64_t>(value.text.size() + value.items.size(), out);
  out += value.text;
  std::vector<std::size_t> order(value.items.size());
  std::iota(order.begin(), order.end(), 0);
  if (!value.keys.empty()) {
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return value.keys[a] < value.keys[b]; });
  }
  for (const std::size_t i : order) {
    if (!value.keys.empty()) out.append(value.keys[i]).append(1, '\0');
    write_canonical(value.items[i], out);
  }
}

/// The system's own libraries differ between the nodes of a cluster, and hold no game or method.
int collect_own_objects(dl_phdr_info* object, std::size_t /*size*/, void* paths) {
  const std::string_view path = object->dlpi_name;
  if (path.find('/') != std::string_view::npos && !path.starts_with("/lib") && !path.starts_with("/usr/lib")) {
    static_cast<std::vector<std::string>*>(paths)->emplace_back(path);
  }
  return 0;
}

// Taken at start-up, before MPI loads its plug-ins, so that mpirun changes no key.
const std::vector<std::string> kOwnObjects = [] {
  std::vector<std::string> paths = {"/proc/self/exe"};
  dl_iterate_phdr(collect_own_objects, &paths);
  return paths;
}();

}  // namespace

std::string Digest::hex() const { return fmt::format("{:016x}{:016x}", high, low); }

std::optional<Digest> Digest::from_hex(std::string_view text) {
  Digest digest;
  if (text.size() != 32) return std::nullopt;
  std::from_chars(text.data(), text.data() + 16, digest.high, 16);
  std::from_chars(text.data() + 16, text.data() + 32, digest.low, 16);
  return digest.hex() == text ? std::optional(digest) : std::nullopt;
}

Digest digest_of(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

Digest digest_of(const Value& value) {
  std::string bytes;
  write_canonical(value, bytes);
  return digest_of(bytes);
}

Digest digest_of_program() {
  static const Digest digest = [] {
    std::string parts;
    for (const std::string& path : kOwnObjects) parts += digest_of(read_bytes(path)).hex();
    return digest_of(parts);
  }();
  return digest;
}

struct RunningDigest::State {
  XXH3_state_t hash;
};

RunningDigest::RunningDigest() : state_(std::make_unique<State>()) { XXH3_128bits_reset(&state_->hash); }
RunningDigest::~RunningDigest() = default;

void RunningDigest::add(std::string_view bytes) {
  XXH3_128bits_update(&state_->hash, bytes.data(), bytes.size());
}

Digest RunningDigest::digest() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(&state_->hash);
  return {hash.high64, hash.low64};
}

}  // namespace nashlag
