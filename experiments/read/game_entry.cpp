#include <fmt/format.h>

#include "core/games/game_types.h"
#include "core/input/named.h"
#include "core/sets/set_types.h"
#include "experiments/common/json.h"
#include "experiments/read/entries.h"
#include "experiments/read/series/series.h"
#include "experiments/read/text_file.h"

namespace nashlag {
namespace {

std::vector<double> read_start(const Input& start, const Space& space, const std::string& game) {
  std::vector<double> point;
  if (start.value().is(Value::Kind::kList)) {
    const std::vector<Input> rows = start.items();
    if (rows.size() != space.players().size()) {
      start.reject(
          fmt::format("must have a row for each of the {} players of {}", space.players().size(), game));
    }
    for (const Slice& i : space.players()) {
      const std::vector<double> row = rows[i.index].number_each(i.size());
      point.insert(point.end(), row.begin(), row.end());
    }
  } else {
    point.assign(space.dimension(), start.number());
  }
  for (const Slice& i : space.players()) {
    if (!holds_point(*space.sets()[i.index], std::span(point).subspan(i.first, i.size()))) {
      start.reject(fmt::format("must be feasible, but lies outside the set of player {} in {}", i.index, game));
    }
  }
  return point;
}

}  // namespace

GameEntry::GameEntry(const Input& input, const Sources& sources) {
  if (!input.value().is(Value::Kind::kText)) {
    read(input, sources);
    return;
  }
  const std::filesystem::path path = sources.folder / input.text();
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    input.reject("there is no file " + path.string() + "; a path counts from the study file's folder");
  }
  read_file(path, sources);
}

GameEntry::GameEntry(const std::filesystem::path& path, const Sources& sources) { read_file(path, sources); }

void GameEntry::read_file(const std::filesystem::path& path, const Sources& sources) {
  label = as_utf8(path.stem().string());
  const Value root = parse_json(read_text_file(path, sources.listener), path.string());
  if (const Value* inner = root.find("game"); inner != nullptr && root.find("type") == nullptr) {
    throw InputError(
        fmt::format("{}: is a study file, where a game file is wanted: {{\"type\": ...}}. {}", path.string(),
                    inner->is(Value::Kind::kText)
                        ? "Its game is in " + (path.parent_path() / inner->text).string()
                        : "Save the game under its key \"game\" as a file of its own, and give that"));
  }
  read(Input(root, path.string()), {path.parent_path(), sources.catalog, sources.listener});
}

void GameEntry::read(const Input& input, const Sources& sources) {
  const GameType& type = type_of(input, sources.catalog.games());
  input.allow_only(names_of(type.keys, {"type", "label"}));
  label = read_label(input).value_or(label.empty() ? type.name : label);
  labelled = input.has("label");
  source = input["type"].place();
  builtin_ = has_name(builtin_games(), type.name);
  resolved = resolve_series(input, sources.folder, sources.listener);
  resolved.erase("label");
  try {
    game = type.make(input.with_value(resolved));
  } catch (const std::invalid_argument& fault) {
    input.reject(fault.what());
  }
}

GameChoice GameEntry::choice(const std::optional<Input>& start) const {
  const std::vector<double> point = start ? read_start(*start, game->space(), label) : game->space().centre();
  const std::string code = builtin_ ? "" : digest_of_program().hex();
  return {game, point, digest_of(digest_of(resolved).hex() + digest_of(Value::of(point)).hex() + code), source};
}

}  // namespace nashlag
