#include "experiments/findings/section.h"

#include <fmt/format.h>

#include <array>

namespace nashlag {

Table claims_table(const Section& section) {
  const auto words = section.published ? std::array{"reproduced", "not reproduced", "inconclusive"}
                                       : std::array{"holds", "fails", "inconclusive"};
  Table table{{"claim", "measure", "value [95% interval]", "rule", "verdict"}};
  for (const Claim& claim : section.claims) {
    const Estimate worst = claim.worst();
    table.rows.push_back({claim.statement, claim.measure,
                          worst.low == worst.high ? brief(worst.value) : brief(worst), claim.rule.describe(),
                          words[static_cast<std::size_t>(claim.rule.judge(worst))]});
  }
  return table;
}

std::string as_markdown(const Section& section) {
  std::string text = fmt::format("\n## {}\n\n{}\n", section.title, section.method);
  if (!section.claims.empty()) text += "\n" + as_markdown(claims_table(section));
  for (const Figure& figure : section.figures) {
    text += fmt::format(
        "\n![{0}](figures/{0}.png)\n\n{1} [SVG](figures/{0}.svg), [PDF](figures/{0}.pdf), "
        "[data](figures/{0}.csv).\n",
        figure.name, figure.caption);
  }
  for (const CaptionedTable& shown : section.tables) {
    text += shown.file.empty() ? fmt::format("\n{}\n\n{}", shown.caption, as_markdown(shown.table))
                               : fmt::format("\n[{0}](tables/{0}): {1}\n", shown.file, shown.caption);
  }
  return text;
}

}  // namespace nashlag
