// The games, methods and delays of a study file, each checked and given its defaults.
#pragma once

#include <filesystem>
#include <optional>

#include "experiments/read/grid.h"
#include "experiments/read/reference.h"
#include "experiments/read/study.h"

namespace nashlag {

/// What an entry may draw on. Paths count from `folder`.
struct Sources {
  std::filesystem::path folder;
  const Catalog& catalog;
  Listener& listener = nobody();
};

/// The "label" of an object, or the "name" of a study.
std::optional<std::string> read_label(const Input& object, const char* key = "label");

struct GameEntry {
  /// `input` is a game, or the path of one.
  GameEntry(const Input& input, const Sources& sources);
  GameEntry(const std::filesystem::path& path, const Sources& sources);

  /// `start` is the study's, if it has one.
  GameChoice choice(const std::optional<Input>& start) const;

  std::string label;
  bool labelled = false;  ///< By the user, rather than after its file or type.
  std::string source;     ///< Where it stands, for errors.
  Value resolved;         ///< With its series read, and without its label.
  std::shared_ptr<const Game> game;

 private:
  void read(const Input& input, const Sources& sources);
  void read_file(const std::filesystem::path& path, const Sources& sources);

  bool builtin_ = true;
};

class MethodEntry {
 public:
  MethodEntry(const Input& input, const Sources& sources);

  std::size_t size() const { return grid_.size(); }
  const Value& resolved() const { return resolved_; }
  /// Gives the level no entry number.
  std::pair<Level, MethodChoice> at(std::size_t point) const;

 private:
  void read_schedule(const Input& input, const std::string& name, const Schedule& fallback);

  const MethodType* type_;
  MethodSettings settings_;
  std::string label_;
  std::string code_;
  Value resolved_ = Value::object();
  Grid grid_;
};

class DelayEntry {
 public:
  DelayEntry(const Input& input, const Sources& sources);

  std::size_t size() const { return grid_.size(); }
  const Value& resolved() const { return resolved_; }
  std::pair<Level, DelayChoice> at(std::size_t point) const;

  /// Numbers the entries whose names would be the same for different series.
  static void tell_apart(std::vector<DelayEntry>& entries);

 private:
  Input input_;
  const DelayType* type_;
  std::optional<std::string> label_;
  std::string number_;
  Value resolved_ = Value::object();
  std::vector<std::string> axes_;
  Grid grid_;
};

}  // namespace nashlag
