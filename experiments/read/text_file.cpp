#include "experiments/read/text_file.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <functional>
#include <optional>

#include "experiments/common/limits.h"
#include "nashlag/input.h"

namespace nashlag {
namespace {

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// From the byte-order mark, or from the zero bytes beside a plain first character.
const char* wide_encoding(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::string read_limited(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError(path.string() + ": is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("{}: cannot be read: {}", path.string(), std::strerror(errno)));
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > kMaxFileBytes) {
      throw InputError(
          fmt::format("{}: is past the limit on file size, {} MB", path.string(), kMaxFileBytes / 1'000'000));
    }
  }
  return bytes;
}

}  // namespace

std::string as_utf8(const std::string& bytes) {
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 128; };
  if (std::all_of(bytes.begin(), bytes.end(), is_ascii) || to_utf8(bytes, "UTF-8")) return bytes;
  if (std::optional<std::string> text = to_utf8(bytes, "WINDOWS-1252")) return *text;
  std::string plain = bytes;
  std::replace_if(plain.begin(), plain.end(), std::not_fn(is_ascii), '?');
  return plain;
}

std::string read_text_file(const std::filesystem::path& path, Listener& listener) {
  const std::string bytes = read_limited(path);
  const char* wide = wide_encoding(bytes);
  const std::optional<std::string> decoded = wide != nullptr ? to_utf8(bytes, wide) : as_utf8(bytes);
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError(path.string() +
                     ": is not a text file in UTF-8, UTF-16 or Windows-1252; save it as one of these");
  }
  if (wide == nullptr && *decoded != bytes) {
    listener.warn(
        path.string() +
        ": is not UTF-8, so it is read as Windows-1252; if its labels come out wrong, save it as UTF-8");
  }
  std::string_view rest = *decoded;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] != '\r') {
      text += rest[i];
    } else if (i + 1 == rest.size() || rest[i + 1] != '\n') {
      text += '\n';
    }
  }
  return text;
}

}  // namespace nashlag
