#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "nashlag/input.h"

namespace nashlag {

template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& things, std::vector<std::string> more = {}) {
  for (const Named& thing : things) more.push_back(thing.name);
  return more;
}

/// Null if there is none.
template <class Named>
const Named* find_named(const std::vector<Named>& things, std::string_view name) {
  const auto at = std::ranges::find(things, name, &Named::name);
  return at == things.end() ? nullptr : &*at;
}

template <class Named>
bool has_name(const std::vector<Named>& things, std::string_view name) {
  return find_named(things, name) != nullptr;
}

/// The entry of `types` that the object's "type" names.
template <class Type>
const Type& type_of(const Input& object, const std::vector<Type>& types) {
  return types[object["type"].choice(names_of(types))];
}

}  // namespace nashlag
