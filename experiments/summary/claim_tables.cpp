#include "experiments/summary/claim_tables.h"

#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

void write_finding(const Finding& finding, const Claim& claim, CsvRow& row) {
  says_never(claim) ? row.estimate(finding.estimate) : row.unbounded(finding.estimate);
  row.text(name_of(finding.verdict));
}

void write_needs(const Finding& finding, CsvRow& row) {
  for (const std::size_t needed : {finding.seeds_needed, finding.budget_needed})
    needed > 0 ? row.count(needed) : row.text("");
}

}  // namespace

bool says_never(const Claim& claim) {
  return std::ranges::any_of(claim.measures,
                             [&](const Measure& measure) { return counts_to_target(claim.quantity, measure); });
}

std::string describe_case(const Case& one, const Claim& claim, const VaryingFields& names) {
  if (claim.published || !claim.equilibrium.empty()) return {};
  if (!one.partners) return names.describe(one.cell);
  return names.describe(one.cell) + " " + claim.quantity.partner_key() + " " +
         names.describe(one.partners->front());
}

std::string claims_csv(const Answer& answer) {
  const VaryingFields names(answer.judged().results.plan);
  std::string text =
      "claim,value,low,high,verdict,measure,rule,cases,worst_case,games,games_holding,games_failing,seeds_"
      "needed,budget_needed\n";
  for (std::size_t i = 0; i < answer.verdicts.size(); ++i) {
    const Claim& claim = answer.question.claims[i];
    const Judgement& judgement = answer.verdicts[i];
    const Finding& overall = judgement.overall;
    CsvRow row(text);
    write_finding(overall, claim, row.text(claim.says));
    row.text(claim.how).text(claim.rule.describe()).count(judgement.cases);
    row.text(describe_case(overall.worst, claim, names));
    for (const std::size_t count : {judgement.by_game.size(), count_with(Verdict::kHolds, judgement.by_game),
                                    count_with(Verdict::kFails, judgement.by_game)})
      judgement.by_game.empty() ? row.text("") : row.count(count);
    write_needs(overall, row);
  }
  return text;
}

std::string claims_by_game_csv(const Answer& answer) {
  const Plan& plan = answer.judged().results.plan;
  const VaryingFields names(plan);
  std::string rows;
  for (std::size_t i = 0; i < answer.verdicts.size(); ++i) {
    const Claim& claim = answer.question.claims[i];
    for (const Finding& finding : answer.verdicts[i].by_game) {
      const Level& game = plan.level(plan.cells[finding.worst.cell], kGame);
      CsvRow row(rows);
      row.text(claim.says).text(game.label);
      for (const Field& field : game.fields) row.text(field.text);
      write_finding(finding, claim, row);
      write_needs(finding, row.text(describe_case(finding.worst, claim, names)));
    }
  }
  if (rows.empty()) return rows;
  std::string header;
  {
    CsvRow row(header);
    row.text("claim").text("game");
    for (const Field& field : plan.factors[kGame][0].fields) row.text(field.name);
    row.text("value")
        .text("low")
        .text("high")
        .text("verdict")
        .text("worst_case")
        .text("seeds_needed")
        .text("budget_needed");
  }
  return header + rows;
}

}  // namespace nashlag
