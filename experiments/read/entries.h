// The games, methods and delays of a study file, each checked and given its defaults.
#pragma once

#include <filesystem>
#include <optional>

#include "experiments/plan/keys.h"
#include "experiments/read/method_number.h"
#include "experiments/read/reference.h"
#include "experiments/read/study.h"

namespace nashlag {

/// What an entry may draw on. Paths count from `folder`.
struct Sources {
  std::filesystem::path folder;
  const Catalog& catalog;
  Listener& listener = nobody();
  double memory = HUGE_VAL;  ///< What reading may take.
  bool is_saved = false;     ///< Of the study of a saved simulation, which must open even if it is ill-posed.
};

class GameEntry {
 public:
  /// `input` is a game, the path of one, or {"file": path}, to which "label", "drift" and "shared" may be
  /// added.
  GameEntry(const Input& input, const Sources& sources);
  GameEntry(const std::filesystem::path& path, const Sources& sources);

  /// With its series still to be read.
  const Value& written() const { return *written_; }
  /// Makes the game from `keys`, which are `resolved` or a variation of it. `start` is the study's.
  GameChoice choice(const Value& keys, const std::optional<Input>& start) const;
  GameChoice choice() const { return choice(resolved, std::nullopt); }

  std::string label;
  bool labelled = false;  ///< By the user, rather than after its file or type.
  Value resolved;         ///< With its series and files read, and without its label.

 private:
  void read(const Input& input, const Sources& sources);
  void add_common_keys(const Input& entry, const Sources& sources);
  void read_file(const std::filesystem::path& path, const Sources& sources);

  std::shared_ptr<const Value> written_;
  /// The entry that names the file, if it has keys that replace the file's. Errors in those name it.
  std::shared_ptr<const Value> added_keys_;
  std::optional<Input> added_;
  std::function<GameChoice(const Value&, const std::optional<Input>&)> make_;
  std::string code_;
};

inline constexpr std::string_view kByPlayer = "by-player";
inline const std::vector<std::string> kPolicyNames = {"oldest", "all", "latest"};

class MethodEntry {
 public:
  MethodEntry(const Input& input, const Sources& sources, bool has_budget = false);

  std::size_t size() const { return size_; }
  const Value& resolved() const { return resolved_; }
  /// Its own, and then those of its parts.
  const std::vector<MethodNumber>& numbers() const { return numbers_; }
  /// A value for each of those, at a point of the grid.
  std::vector<double> values_at(std::size_t point) const;
  /// Gives the level no entry number.
  std::pair<Level, MethodChoice> with_values(std::span<const double> values) const;
  /// Which entry of a "by-player" list the player follows.
  std::optional<std::size_t> part_of(std::size_t player) const;

 private:
  /// Null for "by-player". A user's method may have any of the names that are not in the catalog.
  static const MethodType* type_named(const Input& input, const Catalog& catalog);
  void read_method(const Input& input, const Sources& sources);
  void read_schedule(const Input& input, const std::string& name, const Schedule& fallback);
  /// `name` is its key in `object`, which may be null, and in `resolved`.
  void read_number(const Input* object, const std::string& name, MethodNumber number, Value& resolved);
  /// Reads "every" or "awake", unless the method has a parameter of that name.
  void read_clock(const Input& input);
  void set_clock(double value, OwnClock& clock) const;
  // method_parts.cpp
  void read_parts(const Input& input, const Sources& sources);
  std::pair<Level, MethodChoice> join_parts(std::span<const double> values) const;

  PlayerMethod method_ = {};  ///< Without a type for "by-player".
  std::string clock_key_;     ///< Empty if it acts at every iteration.
  std::string label_;
  std::string code_;
  Value resolved_ = Value::object();
  bool has_budget_;
  std::vector<MethodNumber> numbers_;
  Grid grid_;
  std::vector<MethodEntry> parts_;  ///< Of "by-player".
  std::size_t size_ = 1;            ///< Of its own grid times theirs.
  std::size_t repeat_ = 1;          ///< As a part: for how many consecutive players it stands.
};

class DelayEntry {
 public:
  DelayEntry(const Input& input, const Sources& sources);

  std::size_t size() const { return size_; }
  const Value& resolved() const { return resolved_; }
  std::pair<Level, DelayChoice> at(std::size_t point) const;

  /// Numbers the entries whose names would be the same for different series or lists.
  static void tell_apart(std::vector<DelayEntry>& entries);

 private:
  void read_parts(const Input& list, const Sources& sources);
  /// Fills in the delay and the label from a point of the parts' grids, and adds their axes to the fields.
  void join_parts(std::size_t point, double loss, Level& level, DelayChoice& choice) const;
  /// What its label leaves unsaid, if anything.
  const Value* unnamed() const;

  Input input_;
  const DelayType* type_;
  std::optional<std::string> label_;
  std::string number_;
  Value resolved_ = Value::object();
  std::vector<std::string> axes_;
  Grid grid_;
  std::vector<DelayEntry> parts_;  ///< Of "by-player".
  std::size_t size_ = 1;           ///< Of its own grid times theirs.
};

}  // namespace nashlag
