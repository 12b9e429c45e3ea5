// Ways of writing a key that several parts of a study file share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nashlag/input.h"

namespace nashlag {

/// A short text, such as the "label" of an object or the "name" of a study.
std::optional<std::string> read_label(const Input& object, const char* key = "label");

/// A text of any length.
std::string read_prose(const Input& input);

/// The items of a list that is not empty.
std::vector<Input> at_least_one(const Input& list);
/// The same, or a single value without a list.
std::vector<Input> one_or_more(const Input& input);

}  // namespace nashlag
