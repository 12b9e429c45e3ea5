// The answer as plain text. Each part starts with an empty line.
#pragma once

#include <string>

#include "experiments/summary/answer.h"

namespace nashlag {

/// Empty if there are none.
std::string verdicts_text(const Answer& answer);
/// The ranking, if it is wanted, and then the verdicts and the methods' caveats.
std::string answer_text(const Answer& answer, bool ranks);
/// All that, under the study's name and size.
std::string glance_text(const Answer& answer);

}  // namespace nashlag
