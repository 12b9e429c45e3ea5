// A page of results: a list of study files, in pages/NAME.json beside the folder of the studies.
#pragma once

#include "experiments/findings/findings.h"

namespace nashlag {

struct FindingsPage {
  std::string title;
  std::string about;
  std::vector<Study> studies = {};
  std::string findings = {};  ///< Markdown, which leads the page.
};

/// Reads and checks every study, so that a fault in the last is found before the first is run.
FindingsPage read_page(const std::string& name, const FindingsOptions& options, const Catalog& catalog,
                       Listener& listener);

}  // namespace nashlag
