#include <fmt/format.h>

#include "core/game/capabilities.h"
#include "core/input/named.h"
#include "core/sets/set_types.h"
#include "experiments/common/json.h"
#include "experiments/read/drift_list.h"
#include "experiments/read/entries.h"
#include "experiments/read/game_files.h"
#include "experiments/read/input_size.h"
#include "experiments/read/series/series.h"
#include "experiments/read/shared_list.h"
#include "experiments/read/strategy_lists.h"
#include "experiments/read/text_file.h"

namespace nashlag {
namespace {

std::vector<double> read_start(const Input& start, const Space& space, const std::string& game) {
  std::vector<double> point;
  if (start.value().is(Value::Kind::kText)) {
    if (start.text() != "random") start.reject(R"(must be "random", a number, or a row for each player)");
    return point;
  }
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

/// A type's own key of that name wins.
bool has_common_key(const GameType& type, const Input& game, const char* key) {
  return game.has(key) && !has_name(type.keys, key) && !game[key].value().is(Value::Kind::kNull);
}

/// It has the strategies of `wide`, if that is given.
GameChoice make_choice(const GameType& type, const Input& game, const std::optional<Input>& added,
                       bool is_formula, const Catalog& catalog, const std::shared_ptr<const Game>& wide = {}) {
  const auto common = [&](const char* key) {
    return added && added->has(key) ? (*added)[key].with_value(game[key].value()) : game[key];
  };
  const Digest digest = digest_of(without_decoration(game.value(), catalog));
  Value own = game.value();
  for (const char* key : {"drift", "shared"}) {
    if (!has_name(type.keys, key)) own.erase(key);
  }
  const auto make = [&type, wide](const Input& keys) -> std::shared_ptr<const Game> {
    try {
      std::unique_ptr<Game> alike = wide ? wide->solver_capabilities().with_same_strategies(keys) : nullptr;
      return alike ? std::move(alike) : type.make(keys);
    } catch (const std::invalid_argument& fault) {
      keys.reject(fault.what());
    }
  };
  MadeGame made;
  if (has_common_key(type, game, "drift")) {
    std::vector<std::string> optional;
    for (const Key& key : type.keys) {
      if (!key.fallback.empty() && !is_formula) optional.push_back(key.name);
    }
    for (const Input& entry : is_formula ? common("drift").items() : std::vector<Input>()) {
      if (const std::string& key = entry["key"].text();
          key.starts_with("define") || key.starts_with("cost") || key.starts_with("potential"))
        entry["key"].reject(R"(names a formula; put the number under "constants", and let it drift there)");
    }
    made = read_drift(common("drift"), game.with_value(own), optional, make);
  } else {
    made = {make(game.with_value(own)), std::move(own), nullptr};
  }
  GameChoice choice{made.first, {}, digest, game["type"].place()};
  choice.drift = made.drift;
  for (const char* key : {"constants", "define"}) {
    if (is_formula && made.keys.find(key) != nullptr) choice.names.set(key, *made.keys.find(key));
  }
  const auto shared = has_common_key(type, game, "shared") ? std::optional(common("shared")) : std::nullopt;
  if (shared) choice.coupling = read_shared(*shared, choice);
  const std::shared_ptr<const Game> wider =
      wide ? nullptr : with_enough_strategies(choice, game.with_value(made.keys), shared);
  return wider ? make_choice(type, game, added, is_formula, catalog, wider) : choice;
}

}  // namespace

GameEntry::GameEntry(const Input& input, const Sources& sources) {
  const bool names_file = input.value().find("file") != nullptr && !input.has("type");
  if (!names_file && !input.value().is(Value::Kind::kText)) {
    read(input, sources);
    return;
  }
  if (names_file) input.allow_only({"file", "label", "drift", "shared"});
  const std::filesystem::path path = sources.folder / (names_file ? input["file"] : input).text();
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    input.reject("there is no file " + path.string() + "; a path counts from the study file's folder");
  }
  read_file(path, sources);
  if (!names_file) return;
  label = read_label(input).value_or(label);
  labelled = labelled || input.has("label");
  add_common_keys(input, sources);
}

void GameEntry::add_common_keys(const Input& entry, const Sources& sources) {
  added_keys_ = std::make_shared<const Value>(entry.value());
  added_ = entry.with_value(*added_keys_);
  const Value whole = resolve_series(entry, sources.folder, sources.listener);
  Value written = *written_;
  for (const char* key : {"drift", "shared"}) {
    if (!entry.has(key)) continue;
    resolved.set(key, *whole.find(key));
    written.set(key, entry[key].value());
  }
  written_ = std::make_shared<const Value>(std::move(written));
}

GameEntry::GameEntry(const std::filesystem::path& path, const Sources& sources) { read_file(path, sources); }

void GameEntry::read_file(const std::filesystem::path& path, const Sources& sources) {
  label = as_utf8(path.stem().string());
  const std::string text = read_text_file(path, sources.listener);
  require_room_to_parse(text, path.string(), sources.memory);
  std::optional<Value> other = game_in_other_format(path, text);
  const Value root = other ? std::move(*other) : parse_json(text, path.string());
  if (const Value* inner = root.find("game"); inner != nullptr && root.find("type") == nullptr) {
    throw InputError(
        fmt::format("{}: is a study file, where a game file is wanted: {{\"type\": ...}}. {}", path.string(),
                    inner->is(Value::Kind::kText)
                        ? "Its game is in " + (path.parent_path() / inner->text).string()
                        : "Save the game under its key \"game\" as a file of its own, and give that"));
  }
  read(Input(root, path.string()), {path.parent_path(), sources.catalog, sources.listener, sources.memory});
}

void GameEntry::read(const Input& input, const Sources& sources) {
  const GameType& type = type_of(input, sources.catalog.games());
  input.allow_only(names_of(type.keys, {"type", "label", "drift", "shared"}));
  label = read_label(input).value_or(label.empty() ? type.name : label);
  labelled = input.has("label");
  code_ = sources.catalog.code_of_game(type.name);
  written_ = std::make_shared<const Value>(input.value());
  resolved = with_files_read(input, resolve_series(input, sources.folder, sources.listener), sources);
  resolved.erase("label");
  require_room_to_read(resolved, input.place(), sources.memory);
  make_ = [&type, sources, is_formula = type.name == "formula" && code_.empty(), written = written_,
           place = input.with_value(*written_)](const Value& keys, const std::optional<Input>& added) {
    place.with_value(keys).allow_only(names_of(type.keys, {"type", "drift", "shared"}));
    const auto whole =
        holds_series(keys)
            ? std::optional(resolve_series(place.with_value(keys), sources.folder, sources.listener))
            : std::nullopt;
    return make_choice(type, place.with_value(whole ? *whole : keys), added, is_formula, sources.catalog);
  };
}

GameChoice GameEntry::choice(const Value& keys, const std::optional<Input>& start) const {
  GameChoice choice = make_(keys, added_);
  const Space& space = choice.game->space();
  choice.start = start ? read_start(*start, space, label) : space.centre();
  choice.digest = digest_of(choice.digest.hex() + digest_of(Value::of(choice.start)).hex() + code_);
  return choice;
}

}  // namespace nashlag
