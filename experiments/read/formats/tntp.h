// The files of the Transportation Networks collection, as the keys of a traffic game. Each number remembers its
// line, so that the game's own checks can name it. These throw an `InputError` that names `file`, the line and
// the cause.
#pragma once

#include <string>
#include <string_view>

#include "core/input/value.h"
#include "experiments/common/listener.h"

namespace nashlag {

/// The key "network", and the weights of tolls and lengths if the file gives them.
Value read_tntp_network(std::string_view text, const std::string& file, Listener& listener = nobody());
/// The key "trips", and likewise. Those without demand, or within one zone, use no link and are left out.
Value read_tntp_trips(std::string_view text, const std::string& file, Listener& listener = nobody());
/// The key "nodes".
Value read_tntp_nodes(std::string_view text, const std::string& file, Listener& listener = nobody());

}  // namespace nashlag
