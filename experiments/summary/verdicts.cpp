#include "experiments/summary/verdicts.h"

#include <algorithm>
#include <cmath>

#include "experiments/summary/distributions.h"
#include "experiments/summary/quantity.h"
#include "experiments/summary/search_margins.h"

namespace nashlag {
namespace {

/// Ours less theirs. The degrees of freedom are those of the smaller sample, which errs on the wide side.
Estimate mean_difference(const Trials& ours, const Trials& theirs) {
  const double difference = ours.mean - theirs.mean;
  if (ours.count < static_cast<double>(seeds_for(Tails().low))) return {difference};
  const double margin =
      student_point(std::min(ours.count, theirs.count) - 1, Tails().low) *
      std::hypot(ours.deviation / std::sqrt(ours.count), theirs.deviation / std::sqrt(theirs.count));
  return {difference, difference - margin, difference + margin};
}

double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = kNone;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::fmax(largest, std::abs(a[i] - b[i]));
  return largest;
}

/// A case, with the measure that it is judged by. A claim about an equilibrium has none.
struct Test {
  Case one;
  const Measure* measure;
};

std::vector<Test> tests_of(const Claim& claim, const Results& results) {
  std::vector<Test> tests;
  for (const Measure& measure : claim.measures) {
    for (const Case& one : cases_of(claim.quantity, measure, results)) tests.push_back({one, &measure});
  }
  if (claim.equilibrium.empty()) return tests;
  std::set<std::size_t> games;
  for (const Case& one : claim.quantity.cases) {
    if (games.insert(results.plan.cells[one.cell].levels[kGame]).second) tests.push_back({one, nullptr});
  }
  return tests;
}

Finding finding_of(const Test& test, const Claim& claim, const Results& results, const Tails& tails,
                   double larger_budget) {
  if (test.measure != nullptr) {
    const Estimate estimate =
        estimate_of(test.one, claim.quantity, *test.measure, results, tails, larger_budget);
    return {estimate, verdict_on(estimate, claim.rule), test.one};
  }
  const GameNotes& game = results.plan.games[results.plan.cells[test.one.cell].levels[kGame]];
  const double gap = largest_difference(nearest_equilibrium(game, claim.equilibrium), claim.equilibrium);
  return {{gap, gap, gap}, verdict_on({gap, gap, gap}, claim.rule), test.one};
}

Finding worst_finding(const std::vector<Finding>& findings, const Rule& rule) {
  const auto badness = [](const Finding& one) {
    return std::array{0, 2, 1}[static_cast<std::size_t>(one.verdict)];
  };
  const Finding* worst = findings.data();
  Estimate estimate = worst->estimate;
  for (const Finding& one : findings) {
    estimate = worse_of(estimate, one.estimate, rule);
    const bool tied = badness(one) == badness(*worst);
    if (tied ? is_worse(one.estimate.value, worst->estimate.value, rule) : badness(one) > badness(*worst))
      worst = &one;
  }
  return {estimate, verdict_on(estimate, rule), worst->worst};
}

/// The ends of the interval are the means of the cases' ends, which errs on the wide side.
Estimate geometric_mean(const std::vector<Finding>& findings) {
  const auto mean = [&](double Estimate::*part) {
    double sum = 0;
    for (const Finding& one : findings) sum += std::log(one.estimate.*part);
    return std::exp(sum / static_cast<double>(findings.size()));
  };
  return {mean(&Estimate::value), mean(&Estimate::low), mean(&Estimate::high)};
}

/// A claim holds only if every case does, which needs no correction. But one case is enough to make it fail, so
/// the cases share the chance of doing that by luck.
Tails tails_for(const Claim& claim, std::size_t cases) {
  Tails tails;
  if (!claim.averaged) (wants_more(claim.rule) ? tails.high : tails.low) /= static_cast<double>(cases);
  return tails;
}

Finding joint_finding(const std::vector<Test>& tests, const Claim& claim, const Results& results,
                      double larger_budget = 1) {
  const Tails tails = tails_for(claim, tests.size());
  std::vector<Finding> findings;
  findings.reserve(tests.size());
  for (const Test& test : tests) findings.push_back(finding_of(test, claim, results, tails, larger_budget));
  Finding joint = worst_finding(findings, claim.rule);
  if (claim.averaged) {
    joint.estimate = geometric_mean(findings);
    joint.verdict = verdict_on(joint.estimate, claim.rule);
  }
  return joint;
}

/// For an inconclusive claim. 0 if the margins of its searches are not what leaves it so, and all have settled.
std::size_t budget_needed(const std::vector<Test>& tests, const Claim& claim, const Results& results) {
  const Plan& plan = results.plan;
  if (results.margins.empty()) return 0;
  std::size_t usual = 0;
  bool have_settled = true;
  for (const Test& test : tests) {
    for (const std::size_t cell :
         {test.one.cell, test.one.partners ? test.one.partners->front() : test.one.cell}) {
      usual = std::max(usual, usual_budget(plan, cell));
      have_settled = have_settled && results.margin_of(test.measure->name, cell).factor <= kSettledMargin;
    }
  }
  for (const std::size_t times : {2, 4, 8}) {
    if (joint_finding(tests, claim, results, static_cast<double>(times)).verdict != Verdict::kInconclusive)
      return std::max(times * plan.budget, usual);
  }
  return have_settled && plan.budget >= usual ? 0 : std::max(have_settled ? 0 : 2 * plan.budget, usual);
}

Finding explained_finding(const std::vector<Test>& tests, const Claim& claim, const Results& results) {
  Finding joint = joint_finding(tests, claim, results);
  if (joint.verdict != Verdict::kInconclusive || claim.measures.empty()) return joint;
  joint.is_comparable = std::ranges::all_of(
      tests, [&](const Test& test) { return is_comparable(test.one, *test.measure, results.plan); });
  if (!joint.is_comparable) return joint;
  joint.budget_needed = budget_needed(tests, claim, results);
  const Tails tails = tails_for(claim, tests.size());
  // For the verdict that the value points to.
  const bool needs_low = obeys(joint.estimate.value, claim.rule) == wants_more(claim.rule);
  const std::size_t choices =
      std::ranges::max(tests, {}, [](const Test& test) { return test.one.choices; }).one.choices;
  const std::size_t needed = seeds_for((needs_low ? tails.low : tails.high) / static_cast<double>(choices));
  if (results.plan.seeds.size() < needed) joint.seeds_needed = needed;
  return joint;
}

}  // namespace

std::size_t count_with(Verdict verdict, const std::vector<Finding>& findings) {
  return std::count_if(findings.begin(), findings.end(),
                       [&](const Finding& one) { return one.verdict == verdict; });
}

std::vector<double> nearest_equilibrium(const GameNotes& game, const std::vector<double>& point) {
  const auto nearest =
      std::min_element(game.equilibria.begin(), game.equilibria.end(), [&](const auto& a, const auto& b) {
        return largest_difference(a, point) < largest_difference(b, point);
      });
  return nearest == game.equilibria.end() ? std::vector<double>() : *nearest;
}

Judgement judge(const Claim& claim, const Results& results) {
  if (claim.published) {
    const Trials ours = trials_of(claim.quantity, claim.measures[0], results);
    const auto difference_at = [&](int side) {
      return mean_difference(trials_of(claim.quantity, claim.measures[0], results, side), *claim.published);
    };
    const Estimate difference = {ours.mean - claim.published->mean, difference_at(-1).low,
                                 difference_at(1).high};
    const auto cells = static_cast<std::size_t>(ours.count) / results.plan.seeds.size();
    const std::size_t needed = (seeds_for(Tails().low) + cells - 1) / cells;
    return {{difference, verdict_on(difference, claim.rule), claim.quantity.cases[0],
             results.plan.seeds.size() < needed ? needed : 0},
            1,
            {},
            ours};
  }
  const std::vector<Test> tests = tests_of(claim, results);
  Judgement judgement{explained_finding(tests, claim, results), tests.size()};
  std::map<std::size_t, std::vector<Test>> by_game;
  for (const Test& test : tests) by_game[results.plan.cells[test.one.cell].levels[kGame]].push_back(test);
  if (by_game.size() == 1) return judgement;
  for (const auto& [game, own] : by_game) judgement.by_game.push_back(explained_finding(own, claim, results));
  return judgement;
}

}  // namespace nashlag
