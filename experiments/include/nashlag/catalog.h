// Public. The games and methods that a study may name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nashlag/game.h"
#include "nashlag/method.h"

namespace nashlag {

/// As `nashlag --version` prints it.
std::string_view version();

class Catalog {
 public:
  /// Holds the built-in games and methods.
  Catalog();

  /// Throws `std::invalid_argument` if the name is taken. Stored runs of what you add are reused only by the
  /// very same program, so a change to your code recomputes them.
  Catalog& add(GameType game);
  Catalog& add(MethodType method);

  const std::vector<GameType>& games() const { return games_; }
  const std::vector<MethodType>& methods() const { return methods_; }
  /// Throws `std::invalid_argument` if there is none of that name.
  const MethodType& method(std::string_view name) const;

 private:
  std::vector<GameType> games_;
  std::vector<MethodType> methods_;
};

}  // namespace nashlag
