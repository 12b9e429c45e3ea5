#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "nashlag/input.h"

namespace nashlag {

template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& things, std::vector<std::string> more = {}) {
  for (const Named& thing : things) more.push_back(thing.name);
  return more;
}

template <class Named>
bool has_name(const std::vector<Named>& things, const std::string& name) {
  return std::any_of(things.begin(), things.end(), [&](const Named& thing) { return thing.name == name; });
}

/// The entry of `types` that the object's "type" names.
template <class Type>
const Type& type_of(const Input& object, const std::vector<Type>& types) {
  return types[object["type"].choice(names_of(types))];
}

}  // namespace nashlag
