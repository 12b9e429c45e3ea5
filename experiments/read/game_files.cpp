#include "experiments/read/game_files.h"

#include "experiments/read/formats/nfg.h"
#include "experiments/read/formats/tntp.h"
#include "experiments/read/formats/words.h"
#include "experiments/read/input_size.h"
#include "experiments/read/text_file.h"

namespace nashlag {
namespace {

struct FileKey {
  std::string_view type;
  const char* key;
  Value (*read)(std::string_view text, const std::string& file, Listener& listener);
};

/// Of a weight that two files give, the first one's counts. The trips' is that of their class of drivers.
constexpr std::array<FileKey, 4> kFileKeys = {
    {{"finite", "nfg",
      [](std::string_view text, const std::string& file, Listener&) { return read_nfg(text, file); }},
     {"traffic", "trips", read_tntp_trips},
     {"traffic", "network", read_tntp_network},
     {"traffic", "nodes", read_tntp_nodes}}};

bool is_built_in(const Value& game, std::string_view type, const Catalog& catalog) {
  const Value* const given = game.find("type");
  return given != nullptr && given->text == type && catalog.code_of_game(given->text).empty();
}

void warn_of_ignored_tolls(const Input& game, const Value& keys, Listener& listener) {
  const Value* const tolls = keys.find("network")->find("toll");
  if (keys.find("toll_weight") != nullptr || tolls == nullptr ||
      std::ranges::all_of(tolls->items, [](const Value& toll) { return toll.number == 0; }))
    return;
  listener.warn(
      game["network"].place() +
      R"(: some links have tolls, which count for nothing unless "toll_weight" says what time a unit is worth)");
}

}  // namespace

std::vector<std::string> file_keys_of(const Value& game, const Catalog& catalog) {
  std::vector<std::string> keys;
  for (const FileKey& file : kFileKeys) {
    if (is_built_in(game, file.type, catalog)) keys.emplace_back(file.key);
  }
  return keys;
}

Value with_files_read(const Input& game, Value keys, const Sources& sources) {
  for (const FileKey& file : kFileKeys) {
    if (!is_built_in(keys, file.type, sources.catalog) || !game.has(file.key)) continue;
    const Input given = game[file.key];
    if (given.value().is(Value::Kind::kObject) && file.type == "traffic") continue;
    if (game.has("payoffs") || game.has("costs")) given.reject(R"(cannot stand beside "payoffs" or "costs")");
    const std::filesystem::path path = sources.folder / given.text();
    Value read;
    try {
      const std::string text = read_text_file(path, sources.listener);
      if (file.type == "finite") require_room_to_parse(text, path.string(), sources.memory);
      read = file.read(text, path.string(), sources.listener);
    } catch (const InputError& fault) {
      given.reject(fault.what());
    }
    keys.erase(file.key);
    // The user's own names and weights win.
    for (std::size_t k = 0; k < read.keys.size(); ++k) {
      const Value* const known = keys.find(read.keys[k]);
      if (known == nullptr) {
        keys.set(read.keys[k], std::move(read.items[k]));
      } else if (known->file && known->number != read.items[k].number) {
        sources.listener.warn(fmt::format("{}: this {} gives way to that in {}", origin_of(read.items[k]),
                                          read.keys[k], origin_of(*known)));
      }
    }
    if (file.read == read_tntp_network) warn_of_ignored_tolls(game, keys, sources.listener);
  }
  return keys;
}

std::optional<Value> game_in_other_format(const std::filesystem::path& path, std::string_view text) {
  const std::string extension = in_lower_case(path.extension().string());
  const std::string_view start = text.substr(std::min(text.find_first_not_of(kBlanks), text.size()));
  if (start.starts_with('{') || start.starts_with('/')) return std::nullopt;
  if (extension == ".tntp") {
    throw InputError(
        path.string() +
        R"(: a road network has several files, so name them in a game file: {"type": "traffic", "network": PATH, "trips": PATH})");
  }
  if (extension != ".nfg" && !start.starts_with("NFG") && !start.starts_with("EFG")) return std::nullopt;
  Value game = read_nfg(text, path.string());
  game.set("type", Value::of(std::string("finite")));
  return game;
}

Value without_decoration(Value keys, const Catalog& catalog) {
  if (is_built_in(keys, "finite", catalog) || is_built_in(keys, "traffic", catalog)) {
    for (const char* key : {"players", "strategies", "nodes"}) keys.erase(key);
  }
  return keys;
}

}  // namespace nashlag
