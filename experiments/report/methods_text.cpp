#include "experiments/report/methods_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/common/shipped.h"
#include "experiments/common/tex.h"
#include "experiments/common/wording.h"
#include "experiments/report/answer_tables.h"
#include "experiments/report/figure.h"
#include "experiments/summary/problems.h"

namespace nashlag {
namespace {

/// These are described nowhere but in nashlag's manual.
constexpr std::array<std::string_view, 4> kOurMethods = {"robust", "orthogonal", "rpg-tracking",
                                                         "rpg-anchored"};

/// Each once, with the label of its first entry.
void add_types(const Value& methods, std::vector<std::string>& types, std::vector<std::string>& labels) {
  for (const Value& method : methods.items) {
    if (const Value* parts = method.find("each");
        parts != nullptr && method.find("type")->text == "by-player") {
      add_types(*parts, types, labels);
    } else if (position_in(types, method.find("type")->text) == labels.size()) {
      labels.push_back(method.find("label") != nullptr ? method.find("label")->text : types.back());
    }
  }
}

std::vector<std::string> entries_for(const std::string& type, const Plan& plan) {
  if (plan.citations.contains(type))
    return plan.citations.at(type).empty() ? std::vector<std::string>() : std::vector{plan.citations.at(type)};
  const std::string_view sources = shipped_text("report/sources.bib");
  std::vector<std::string> entries;
  for (std::size_t at = sources.find("\n@"); at != std::string_view::npos; at = sources.find("\n@", at + 1)) {
    const std::size_t comment = sources.rfind('%', at);
    if (fmt::format("{} ", sources.substr(comment, at - comment)).find(" " + type + " ") != std::string::npos)
      entries.emplace_back(sources.substr(at + 1, sources.find("\n}", at) + 1 - at));
  }
  return entries;
}

/// Of the entries that the text holds, as far as they are safe in \cite.
void add_keys(const std::string& bibtex, std::vector<std::string>& keys) {
  for (std::size_t at = bibtex.find('@'); at != std::string::npos; at = bibtex.find('@', at + 1)) {
    const std::size_t open = bibtex.find('{', at);
    const std::size_t end = bibtex.find_first_of(",\\{}%#~^$& \n", open == std::string::npos ? open : open + 1);
    if (end != std::string::npos && bibtex[end] == ',') keys.push_back(bibtex.substr(open + 1, end - open - 1));
  }
}

std::string seeds_of(const Plan& plan) {
  const bool is_range = plan.seed_span() == plan.seeds.size() && plan.seed_groups == 1 && plan.seeds.size() > 1;
  return counted(plan.seeds.size(), plan.fresh ? "fresh seed" : "seed") +
         (is_range ? fmt::format(" ({} to {})", plan.seeds.front(), plan.seeds.back()) : "");
}

std::string runs_sentences(const Answer& answer) {
  const Plan& plan = answer.grid.results.plan;
  const std::string length = fmt::format("Each run has {}, and all methods meet the same seeds. ",
                                         counted(plan.recorded.back(), "iteration"));
  if (!answer.fresh)
    return length +
           fmt::format("Each cell, which is one method with fixed parameters in one setting, was run on {}. ",
                       seeds_of(plan));
  return length +
         fmt::format(
             "In each setting, each method was tuned for its median {} on {}, {}. The chosen parameters were "
             "then run on {}, from which all results come. ",
             answer.question.choose_by.name, seeds_of(plan),
             plan.budget > 0
                 ? fmt::format(
                       "by a search with a budget of {}, which widens until its best point is interior or on a "
                       "hard limit and then refines, with any radius capped by the inner balls of the sets",
                       counted(plan.budget, "point"))
                 : "over " + budget_of(plan),
             seeds_of(answer.fresh->results.plan));
}

std::string interval_sentences(const Answer& answer) {
  const Results& results = answer.judged().results;
  std::string text =
      "We report medians over seeds, and we pair ratios and differences by seed. Their 95% intervals invert "
      "the exact two-sided sign test, so their ends are order statistics, and they need at least 6 seeds. ";
  const auto any_claim = [&](const auto& has) { return std::ranges::any_of(answer.question.claims, has); };
  if (std::ranges::any_of(results.plan.measures,
                          [](const MeasureType& type) { return !type.error_of.empty(); }))
    text +=
        "In long runs, the regret and the means over iterations are estimated from a stratified sample of the "
        "iterations. Each interval is widened to hold with all values moved by their standard errors, times "
        "Student's point for 4 degrees of freedom. ";
  if (!results.margins.empty())
    text +=
        "Comparisons and claims are also widened by a margin for each search: the spread of its six best "
        "points, and an allowance in proportion to its axes over its budget. That margin is calibrated by "
        "simulation, and is no exact bound. ";
  if (answer.rankings.back().seeds_needed > 0)
    text +=
        "Two methods count as tied unless such an interval for their paired differences confirms their order, "
        "with Bonferroni's correction for the pairs in a setting. ";
  if (any_claim([](const Claim& claim) { return claim.quantity.pooling == Quantity::kMean; }))
    text += "Means have Student's interval, widened for skewness, and ratios of means have Fieller's. ";
  if (any_claim([](const Claim& claim) { return claim.quantity.is_width(); }))
    text +=
        "A width is the 90% less the 10% quantile, and has Student's interval for its logarithm, with a "
        "bootstrap standard error of at least 1.7 over the root of the number of seeds. ";
  if (any_claim([](const Claim& claim) { return claim.quantity.pooling == Quantity::kMax; }))
    text += "A largest value speaks of these runs alone. ";
  if (any_claim([](const Claim& claim) { return claim.published.has_value(); }))
    text +=
        "A difference from a published mean has Student's interval, with the degrees of freedom of the smaller "
        "sample. ";
  if (any_claim([](const Claim& claim) { return claim.averaged; }))
    text += "The interval of a geometric mean over cases runs between the geometric means of their ends. ";
  if (any_claim([](const Claim& claim) { return !claim.averaged && !claim.published; }))
    text +=
        "A claim about every case holds if the whole interval obeys it in each, and fails if some case refutes "
        "it after Bonferroni's correction for the cases. ";
  return text;
}

}  // namespace

MethodsText methods_text(const Answer& answer, const std::string& version) {
  const Plan& plan = answer.grid.results.plan;
  MethodsText text;
  const auto write = [&](const std::string& words, const std::vector<std::string>& keys = {}) {
    text.plain += words + (keys.empty() ? "" : fmt::format(" [{}]", fmt::join(keys, ", ")));
    text.tex += tex_text(words) + (keys.empty() ? "" : fmt::format("~\\cite{{{}}}", fmt::join(keys, ",")));
  };
  std::vector<std::string> entries = {
      fmt::format("@misc{{nashlag,\n  key = {{nashlag}},\n  title = {{nashlag: Bandit Learning in Continuous "
                  "Games with Delayed Feedback}},\n  note = {{Software, version {}}}\n}}",
                  tex_text(version))};
  std::vector<std::string> types;
  std::vector<std::string> labels;
  add_types(*plan.study.find("methods"), types, labels);
  write("We ran ");
  for (std::size_t t = 0; t < types.size(); ++t) {
    std::vector<std::string> keys;
    for (const std::string& entry : entries_for(types[t], plan))
      add_keys(entries[position_in(entries, entry)], keys);
    const bool is_own = plan.citations.contains(types[t]);
    if (!is_own && std::ranges::count(kOurMethods, types[t]) > 0) keys.insert(keys.begin(), "nashlag");
    write((t == 0 ? "" : t + 1 == types.size() ? " and " : ", ") + (is_own ? labels[t] : types[t]), keys);
  }
  write(fmt::format(" with nashlag {}", version), {"nashlag"});
  const std::size_t games = plan.factors[kGame].size();
  write(fmt::format(", numerics version {}, on {} under {}. ", plan.numerics_version, counted(games, "game"),
                    counted(plan.factors[kDelay].size(), "delay")));
  if (const std::string remark = search_remark(plan); !remark.empty()) write(remark + " ");
  write(runs_sentences(answer) + interval_sentences(answer));
  text.bibtex = fmt::format("{}\n", fmt::join(entries, "\n\n"));
  return text;
}

}  // namespace nashlag
