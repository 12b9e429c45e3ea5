// A number of the input takes far more memory than its 8 bytes, so a large table counts towards --memory.
#pragma once

#include <string>

#include "core/input/value.h"

namespace nashlag {

/// Each throws `InputError` if reading that much would take more than `memory`. `place` names it.
void require_room_to_read(const Value& input, const std::string& place, double memory);
/// Of a file all of whose numbers are kept, before it is parsed.
void require_room_to_parse(std::string_view text, const std::string& place, double memory);

}  // namespace nashlag
