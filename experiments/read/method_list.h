// "methods", whose numbers may be names from "by_game".
#pragma once

#include "experiments/read/entries.h"

namespace nashlag {

class MethodList {
 public:
  /// `games` are the labels of the study's game entries.
  MethodList(const Input& study, const std::vector<std::string>& games, const Sources& sources,
             std::size_t budget);

  /// Of a game entry and a method level that meet.
  std::size_t pairs() const { return pairs_; }
  const Value& resolved() const { return resolved_; }
  /// Adds the levels and their choices. Returns the levels that each game entry meets.
  std::vector<std::vector<std::size_t>> expand(Study& study) const;
  /// With a budget, in place of that: adds a search for each entry in each setting, with its first round.
  void add_searches(Study& study) const;

 private:
  /// An entry with the values of some games in place of its names.
  struct Variant {
    std::shared_ptr<const MethodEntry> method;
    std::size_t entry;
    Digest digest;
    std::vector<std::size_t> games;
  };

  void add_entry(const Input& item, const Input& study, const Sources& sources);

  std::vector<std::string> games_;
  std::size_t budget_;
  std::vector<Variant> variants_;
  Value resolved_ = Value::list();
  std::size_t pairs_ = 0;
};

}  // namespace nashlag
