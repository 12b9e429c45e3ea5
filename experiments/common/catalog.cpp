#include "nashlag/catalog.h"

#include <algorithm>
#include <array>

#include "baselines/baselines.h"
#include "core/games/game_types.h"
#include "core/input/named.h"
#include "core/input/value.h"
#include "experiments/common/digest.h"

namespace nashlag {
namespace {

/// A program that is older than these built-in names may use them for its own.
constexpr std::array<std::string_view, 13> kLaterNames = {
    "cournot-random", "formula",     "quadratic-random", "orthogonal", "rpg-anchored", "finite", "traffic",
    "exp3",           "tsallis-inf", "extremum-seeking", "spsa",       "gaussian",     "robust"};

using Versions = std::map<std::string, std::string>;

std::string code_of(const Versions& added, const std::string& name) {
  const auto at = added.find(name);
  if (at == added.end()) return {};
  return (at->second.empty() ? digest_of_program() : digest_of(at->second)).hex();
}

void check_tunable(const MethodType& method) {
  std::vector<std::string> keys = names_of(method.parameters);
  for (const std::string schedule : {"step", "radius"}) {
    for (const char* part : {".scale", ".offset", ".exponent", ".max"}) keys.push_back(schedule + part);
  }
  for (const Tunable& tunable : method.tunable) {
    const std::string place = method.name + ": tunable \"" + tunable.key + "\" ";
    if (std::ranges::count(keys, tunable.key) == 0)
      throw std::invalid_argument(place + "is none of its keys; " + suggest(tunable.key, keys));
    if (!(tunable.low < tunable.high) || (!tunable.linear && tunable.low < 0))
      throw std::invalid_argument(place + "needs low < high, and no negative limit unless it is linear");
  }
}

template <class Type>
void add_new(std::vector<Type>& types, Versions& added, Type type, const std::string& version) {
  if (type.name.empty() || !type.make)
    throw std::invalid_argument("a game or method needs a name and a `make`");
  if (std::ranges::count(kLaterNames, type.name) != 0 && !added.contains(type.name))
    std::erase_if(types, [&](const Type& builtin) { return builtin.name == type.name; });
  if (has_name(types, type.name))
    throw std::invalid_argument("the name \"" + type.name + "\" is already taken");
  added[type.name] = version;
  types.push_back(std::move(type));
}

}  // namespace

std::string_view version() { return NASHLAG_VERSION; }

Catalog::Catalog() : games_(builtin_games()), methods_(builtin_methods()) {}

Catalog& Catalog::add(GameType game) { return add(std::move(game), ""); }
Catalog& Catalog::add(MethodType method) { return add(std::move(method), ""); }

Catalog& Catalog::add(GameType game, const std::string& version) {
  add_new(games_, added_games_, std::move(game), version);
  return *this;
}

Catalog& Catalog::add(MethodType method, const std::string& version) {
  check_tunable(method);
  add_new(methods_, added_methods_, std::move(method), version);
  return *this;
}

std::string Catalog::code_of_game(const std::string& name) const { return code_of(added_games_, name); }
std::string Catalog::code_of_method(const std::string& name) const { return code_of(added_methods_, name); }

const MethodType& Catalog::method(std::string_view name) const {
  const auto at =
      std::find_if(methods_.begin(), methods_.end(), [&](const MethodType& type) { return type.name == name; });
  if (at == methods_.end()) {
    throw std::invalid_argument("there is no method \"" + std::string(name) + "\"; " +
                                suggest(name, names_of(methods_)));
  }
  return *at;
}

}  // namespace nashlag
