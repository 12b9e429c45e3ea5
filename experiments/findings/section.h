#pragma once

#include "experiments/report/figure.h"
#include "experiments/report/table.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// One study's part of a page.
struct Section {
  std::string markdown;
  std::vector<Figure> figures;
  std::vector<std::pair<std::string, std::string>> table_files = {};  ///< Names and bytes.
};

/// `stem` is the name of its file, without the ending.
Section section_of(const Answer& answer, const std::string& stem);

}  // namespace nashlag
