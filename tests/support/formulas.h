// Formula games from a few words.
#pragma once

#include "experiments/common/json.h"
#include "tests/support/studies.h"

namespace nashlag::test {

/// Three players on [lower, 2]. `more` are further keys, each with its comma.
inline std::string formula_json(const std::string& cost, const std::string& more = "", double lower = 0.5) {
  return fmt::format(
      R"({{"type": "formula", "players": 3, {} "sets": {{"type": "box", "lower": [{}], "upper": [2]}},
                         "constants": {{"c": [2, -1, 0.5], "edges": [[0, 1], [1, 2]], "prize": 7, "β": 3}}, "cost": {}}})",
      more, lower, to_json(Value::of(cost)));
}

inline std::string fault_in(const std::string& json) {
  return message_of<InputError>([&] { game_of(json); });
}

}  // namespace nashlag::test
