#include "experiments/findings/lab.h"

#include <fmt/format.h>

#include <numeric>

#include "experiments/common/shipped.h"
#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/read/overrides.h"
#include "experiments/report/study_figures.h"
#include "experiments/store/folder.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kJudgingSeeds = 16;
constexpr std::size_t kQuickSeeds = 8;
/// Over all cells of a study, and at most `kQuickIterations` each.
constexpr std::size_t kQuickWork = 1'000'000;
constexpr std::size_t kQuickIterations = 30'000;

fs::path find_studies(const FindingsOptions& options) {
  if (!options.studies.empty()) return options.studies;
  if (fs::exists("studies/paper.json")) return "studies";
  Folder copies(options.runs / "shipped", nobody());
  for (const ShippedFile& file : shipped_studies()) copies.write(std::string(file.name), file.text);
  return copies.path() / "studies";
}

/// The study narrowed to these cells, one per method entry.
Value narrowed(const Plan& plan, const std::vector<std::size_t>& cells) {
  const VaryingFields names(plan);
  const Cell& first = plan.cells[cells[0]];
  Value study = plan.study;
  const auto keep_one = [&](const char* key, Factor factor) {
    study.set(key, Value::list({study.find(key)->items[plan.level(first, factor).entry]}));
  };
  const auto fix = [&](const Cell& cell, Factor factor, const std::string& prefix, const std::string& path) {
    const Level& level = plan.level(cell, factor);
    for (const std::size_t f : names.of(factor, level)) {
      const auto& [name, text] = level.fields[f];
      apply_override(
          fmt::format("{}{}={}", path, name.substr(name.starts_with(prefix) ? prefix.size() : 0), text), study);
    }
  };
  keep_one("game", kGame);
  keep_one("delays", kDelay);
  fix(first, kDelay, "delay.", "delays.0.");
  fix(first, kObservation, "", "");
  for (std::size_t m = 0; m < cells.size(); ++m)
    fix(plan.cells[cells[m]], kMethod, "method.", fmt::format("methods.{}.", m));
  return study;
}

[[noreturn]] void refuse_edited(const Plan& plan, const std::string& what) {
  throw std::runtime_error(fmt::format(
      "the study \"{}\" has no {}, which its claims need; use `run` for an edited study", plan.name, what));
}

}  // namespace

std::size_t cell_of(const Plan& plan, const std::string& method, const std::string& delay) {
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    if (plan.level(plan.cells[c], kMethod).label == method && plan.level(plan.cells[c], kDelay).label == delay)
      return c;
  }
  refuse_edited(plan, method + " with the delay " + delay);
}

std::string size_of(const Plan& plan) {
  return counted(plan.seeds.size(), "seed") + " of " + counted(plan.recorded.back(), "iteration");
}

std::size_t Judged::method(const std::string& name) const {
  return cell_of(results.plan, name, results.plan.factors[kDelay][0].label);
}

Estimate Judged::ratio(const std::string& a, const std::string& b, Metric metric) const {
  return paired_ratio(final_values(results, method(a), metric), final_values(results, method(b), metric));
}

std::vector<Estimate> Tuned::ratios(const std::string& a, const std::string& b) const {
  std::vector<Estimate> estimates;
  estimates.reserve(settings.size());
  for (const Judged& judged : settings) estimates.push_back(judged.ratio(a, b));
  return estimates;
}

Table Tuned::table() const {
  Table table{{"setting", "method", "chosen", "distance", "unperturbed", "exponent"}};
  for (const Judged& judged : settings) {
    for (std::size_t m = 0; m < judged.methods(); ++m) {
      table.rows.push_back({judged.setting, judged.label(m), judged.chosen[m], brief(judged.distance(m)),
                            brief(judged.distance(m, kBaseDistance)),
                            brief(median_of(exponents(judged.results, m)))});
    }
  }
  return table;
}

Lab::Lab(FindingsOptions options, const Catalog& catalog, Listener& listener)
    : options_(std::move(options)), catalog_(catalog), listener_(listener), studies_(find_studies(options_)) {}

Study Lab::read(const std::string& name, const std::vector<std::string>& overrides) const {
  const fs::path file = studies_ / (name + ".json");
  Study study = read_study(file, overrides, catalog_);
  study.plan.command = run_command("nashlag", file.string(), overrides);
  return study;
}

Sweep Lab::sweep(const Study& study, const std::string& folder, bool report) const {
  return run_sweep(study, {options_.runs / folder, options_.means, report, false}, listener_);
}

Sweep Lab::sweep(const std::string& name) const {
  const Study study = read(name);
  if (!quick()) return sweep(study, name, true);
  const std::size_t iterations =
      std::clamp<std::size_t>(kQuickWork / study.plan.cells.size(), 100, kQuickIterations);
  const std::size_t seeds = std::min(kQuickSeeds, study.plan.seeds.size());
  return sweep(read(name, {fmt::format("iterations={}", iterations), fmt::format("seeds={}", seeds)}), name,
               false);
}

Judged Lab::judge(const Results& tuning, const std::vector<std::size_t>& cells,
                  const std::string& folder) const {
  const Plan& plan = tuning.plan;
  const VaryingFields names(plan);
  const std::string setting = names.setting(plan.cells[cells[0]]);
  std::vector<double> seeds(quick() ? kQuickSeeds : kJudgingSeeds);
  std::iota(seeds.begin(), seeds.end(), static_cast<double>(plan.seeds.back() + 1));
  Value root = narrowed(plan, cells);
  root.set("seeds", Value::of(seeds));
  root.set("name", Value::of(fmt::format("{}, judged: {}", plan.name, setting)));
  Judged judged{setting, run(read_study(root, studies_ / folder, {}, catalog_), folder, false), {}};
  for (const std::size_t c : cells)
    judged.chosen.push_back(names.values(kMethod, plan.level(plan.cells[c], kMethod)));
  return judged;
}

Tuned Lab::tune(const std::string& name) const {
  const auto [tuning, summary] = sweep(name);
  const Plan& plan = tuning.plan;
  const std::size_t entries = plan.factors[kMethod].back().entry + 1;
  std::vector<std::size_t> budgets(entries);
  for (const Level& method : plan.factors[kMethod]) ++budgets[method.entry];
  if (budgets != std::vector(entries, budgets[0]))
    refuse_edited(plan, "equal number of grid points for each method");
  Tuned tuned;
  for (const std::vector<std::size_t>& cells : best_cells(plan, summary.cells)) {
    tuned.settings.push_back(judge(tuning, cells, fmt::format("{}/judged-{}", name, tuned.settings.size())));
  }
  tuned.protocol = fmt::format(
      "In each setting, each method takes the best of {} grid points, by its median distance over {}, and is "
      "then judged on {} other seeds.",
      budgets[0], size_of(plan), tuned.settings[0].results.plan.seeds.size());
  return tuned;
}

}  // namespace nashlag
