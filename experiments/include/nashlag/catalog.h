// Public. The games and methods that a study may name.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "nashlag/game.h"
#include "nashlag/method.h"

namespace nashlag {

/// As `nashlag --version` prints it.
std::string_view version();

struct MeasureType;

class Catalog {
 public:
  /// Holds the built-in games and methods.
  Catalog();

  /// Throws `std::invalid_argument` if the name is taken. Stored runs of what you add are reused only by the
  /// very same program, so a change to your code recomputes them. A built-in name that the first release lacked
  /// gives way to yours.
  Catalog& add(GameType game);
  Catalog& add(MethodType method);

  const std::vector<GameType>& games() const { return games_; }
  const std::vector<MethodType>& methods() const { return methods_; }
  /// Throws `std::invalid_argument` if there is none of that name.
  const MethodType& method(std::string_view name) const;

  // Not public.
  /// For code that is no part of this program. Its stored runs are keyed by `version` instead.
  Catalog& add(GameType game, const std::string& version);
  Catalog& add(MethodType method, const std::string& version);
  /// What keys the stored runs of its code; empty for a built-in one.
  std::string code_of_game(const std::string& name) const;
  std::string code_of_method(const std::string& name) const;
  /// The functions that a study's "measures" may name. Each has its version as its `definition`.
  std::map<std::string, std::shared_ptr<const MeasureType>> measure_functions;

 private:
  std::map<std::string, std::string> added_games_, added_methods_;  ///< From name to version, if any.
  std::vector<GameType> games_;
  std::vector<MethodType> methods_;
};

}  // namespace nashlag
