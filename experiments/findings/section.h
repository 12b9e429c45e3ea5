#pragma once

#include <string>
#include <vector>

#include "experiments/findings/claim.h"
#include "experiments/report/figure.h"
#include "experiments/report/table.h"

namespace nashlag {

struct CaptionedTable {
  std::string caption;
  Table table;
  std::string file = {};  ///< If given, the table is this CSV file instead of part of the page.
};

/// One question, and what the runs say. Its words must hold whatever they say.
struct Section {
  std::string title;
  std::string method;  ///< Markdown.
  std::vector<Claim> claims = {};
  std::vector<Figure> figures = {};
  std::vector<CaptionedTable> tables = {};
  bool published = false;  ///< Whether the claims are someone else's, to be reproduced.
};

Table claims_table(const Section& section);
std::string as_markdown(const Section& section);

}  // namespace nashlag
