// How a study was run, as a paragraph for a paper, with its sources.
#pragma once

#include "experiments/summary/answer.h"

namespace nashlag {

struct MethodsText {
  std::string plain;  ///< It cites as [key].
  std::string tex;
  std::string bibtex;
};

/// `version` is that of the nashlag that computed the runs.
MethodsText methods_text(const Answer& answer, const std::string& version);

}  // namespace nashlag
