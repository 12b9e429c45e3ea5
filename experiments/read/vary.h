// "vary": a grid on numbers of the game.
#pragma once

#include "experiments/read/entries.h"

namespace nashlag {

class Variation {
 public:
  /// A study without "vary" has one point, which changes nothing.
  explicit Variation(const Input& study);

  std::size_t size() const { return grid_.size(); }
  const Value& resolved() const { return resolved_; }

  /// A walk starts from the game's own number, but any other drift puts its own in that place.
  void refuse_replaced(const GameEntry& game) const;
  /// The game to vary. Its series are read, but for those that a key reaches into.
  Value base_of(const GameEntry& game) const;
  /// Gives the level no entry number. `start` is the study's, if it has one. `base` is left at that point.
  std::pair<Level, GameChoice> at(std::size_t point, const GameEntry& game, Value& base,
                                  const std::optional<Input>& start) const;

 private:
  std::optional<Input> input_;
  Value resolved_ = Value::object();
  Grid grid_;
};

}  // namespace nashlag
