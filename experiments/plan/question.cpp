#include "experiments/plan/question.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/named.h"
#include "experiments/common/limits.h"
#include "experiments/common/wording.h"
#include "experiments/plan/keys.h"

namespace nashlag {
namespace {

constexpr std::size_t kDefaultFreshSeeds = 16;

void read_tune(const Input& tune, const Plan& plan, Question& question) {
  tune.allow_only({"seeds", "by", "budget", "skip"});
  question.fresh_seeds = tune.has("seeds") ? tune["seeds"].whole(1, kMaxRuns) : kDefaultFreshSeeds;
  if (tune.has("by")) question.choose_by = read_measure(tune["by"], plan);
  const std::size_t runs =
      likely_fresh_plan(plan, 1).cells.size() * question.fresh_seeds + plan.most_cells() * plan.seeds.size();
  if (runs > kMaxRuns)
    tune.reject(fmt::format("makes {} runs in all, past the limit of {} runs", runs, kMaxRuns));
  if (plan.seeds.front() + plan.seed_groups * (plan.seed_span() + question.fresh_seeds) - 1 > kMaxSeed)
    tune.reject(fmt::format("needs seeds past the limit of {}; lower the study's seeds", kMaxSeed));
}

Question read_protocol(const Input& study, const Plan& plan) {
  Question question;
  if (study.has("tune")) read_tune(study["tune"], plan, question);
  question.rank_by = study.has("rank_by") ? read_measure(study["rank_by"], plan) : question.choose_by;
  if (!question.tuned()) question.choose_by = question.rank_by;
  const std::vector<Input> methods = study["methods"].items();
  for (std::size_t entry = 0; entry < methods.size(); ++entry) {
    const Value* mark = methods[entry].value().find("yardstick");
    if (mark != nullptr && mark->is(Value::Kind::kFlag) && mark->number != 0) question.yardsticks.insert(entry);
  }
  if (study.has("about")) {
    for (const Input& paragraph : one_or_more(study["about"])) question.about.push_back(read_prose(paragraph));
  }
  question.reproduces = study.has("reproduces") && study["reproduces"].flag();
  return question;
}

void read_entry(const std::string& list, const Input& item, const Columns& columns, Question& question) {
  if (list == "claims") {
    for (Claim& claim : read_claim(item, columns)) question.claims.push_back(std::move(claim));
  } else if (list == "tables") {
    question.tables.push_back(read_table(item, columns));
  } else {
    AskedFigure figure = read_figure(item, columns);
    if (has_name(question.figures, figure.name)) item["name"].reject("is the name of an earlier figure");
    const auto is_published = [](const Claim& claim) { return claim.published.has_value(); };
    if (figure.kind == AskedFigure::kPublished &&
        std::none_of(question.claims.begin(), question.claims.end(), is_published))
      item["published"].reject("needs a claim that has \"published\"");
    question.figures.push_back(std::move(figure));
  }
}

Plan judged_plan(const Plan& plan, const Question& question) {
  return question.tuned() ? likely_fresh_plan(plan, question.fresh_seeds) : plan;
}

}  // namespace

bool wants_gap_ranking(const Plan& plan) {
  return plan.study.find("rank_by") == nullptr &&
         std::ranges::any_of(plan.games, [](const GameNotes& game) { return game.equilibria.size() != 1; });
}

Question read_question(const Plan& plan, const std::string& file) {
  const Input study(plan.study, file);
  Question question = read_protocol(study, plan);
  if (!study.has("claims") && !study.has("figures") && !study.has("tables")) return question;
  const Plan judged = judged_plan(plan, question);
  const Columns columns(judged);
  for (const char* list : {"claims", "figures", "tables"}) {
    if (!study.has(list)) continue;
    for (const Input& item : study[list].items()) read_entry(list, item, columns, question);
  }
  return question;
}

std::vector<std::string> drop_unreadable(Plan& plan, const std::string& file,
                                         const std::function<bool(const std::string&)>& spared) {
  Question question = read_protocol(Input(plan.study, file), plan);
  const Plan judged = judged_plan(plan, question);
  const Columns columns(judged);
  std::vector<std::string> dropped;
  for (const std::string noun : {"claim", "figure", "table"}) {
    const std::string list = noun + "s";
    Value* entries = plan.study.find(list);
    if (entries == nullptr) continue;
    const std::size_t count = std::erase_if(entries->items, [&](const Value& item) {
      try {
        read_entry(list, Input(item, file), columns, question);
        return false;
      } catch (const InputError&) {
        return !spared(list);
      }
    });
    if (count > 0) dropped.push_back(counted(count, noun));
  }
  return dropped;
}

}  // namespace nashlag
