#include "experiments/findings/page.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/common/json.h"
#include "experiments/common/shipped.h"
#include "experiments/plan/keys.h"
#include "experiments/read/extends.h"
#include "experiments/read/overrides.h"
#include "experiments/read/text_file.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kQuickSeeds = 8;
/// Over all cells of a study, and at most `kQuickIterations` each.
constexpr std::size_t kQuickWork = 1'000'000;
constexpr std::size_t kQuickIterations = 30'000;
/// A cell of a larger game counts as several, in proportion to its coordinates.
constexpr std::size_t kQuickCoordinates = 80;

Value parse_file(const fs::path& path, Listener& listener) {
  return parse_json(read_text_file(path, listener), path.string());
}

fs::path unpack_shipped(const FindingsOptions& options, Listener& listener) {
  Folder copies(options.runs / "shipped", listener);
  for (const ShippedFile& file : shipped_studies()) copies.write(std::string(file.name), file.text);
  return copies.path() / "studies";
}

bool has_shipped_name(const fs::path& file) {
  const auto is_it = [&](const ShippedFile& ours) {
    return ours.name == "studies/" + file.filename().string();
  };
  return std::any_of(shipped_files().begin(), shipped_files().end(), is_it);
}

/// Whether `init` has been used here.
bool holds_studies(const fs::path& folder, const fs::path& list) {
  std::error_code ignored;
  const fs::directory_iterator files(folder, ignored);
  return fs::exists(folder / list, ignored) || std::any_of(begin(files), end(files), has_shipped_name);
}

std::vector<std::string> quick_overrides(const Study& study) {
  const Plan& plan = study.plan;
  std::size_t coordinates = 0;
  for (const Cell& cell : plan.cells)
    coordinates += std::max(study.games[cell.levels[kGame]].game->space().dimension(), kQuickCoordinates);
  const std::size_t iterations =
      std::clamp<std::size_t>(kQuickWork * kQuickCoordinates / coordinates, 100, kQuickIterations);
  std::vector<std::string> overrides = {
      fmt::format("iterations={}", std::min<std::size_t>(iterations, plan.recorded.back())),
      fmt::format("seeds=[{}]",
                  fmt::join(std::span(plan.seeds).first(std::min(kQuickSeeds, plan.seeds.size())), ","))};
  if (study.question.fresh_seeds > kQuickSeeds) overrides.push_back(fmt::format("tune.seeds={}", kQuickSeeds));
  // As many points as the first round, which holds any grid that the study gives.
  std::size_t budget = 1;
  for (const Search& search : plan.searches) budget = std::max(budget, search.points.size());
  if (plan.budget > budget) overrides.push_back(fmt::format("tune.budget={}", budget));
  return overrides;
}

Study read_listed(const Value& root, const fs::path& file, bool quick, const Catalog& catalog,
                  Listener& listener) {
  Study study = read_study(root, file, {}, catalog, listener);
  const std::vector<std::string> overrides = quick ? quick_overrides(study) : std::vector<std::string>();
  if (quick) study = read_study(root, file, overrides, catalog);
  study.plan.command = run_command("nashlag", file.string(), overrides);
  return study;
}

/// The studies of a page share the folders of its runs, figures and tables.
void require_own_names(const Study& study, const Input& listed, std::set<std::string>& taken) {
  std::vector<std::string> names = {fs::path(study.file).stem().string()};
  for (const AskedFigure& figure : study.question.figures) names.push_back("figures/" + figure.name);
  for (const AskedTable& table : study.question.tables) {
    if (!table.file.empty()) names.push_back("tables/" + table.file + ".csv");
  }
  for (const std::string& name : names) {
    if (!taken.insert(name).second) listed.reject("uses the name " + name + ", which an earlier study has");
  }
}

}  // namespace

FindingsPage read_page(const std::string& name, const FindingsOptions& options, const Catalog& catalog,
                       Listener& listener) {
  const fs::path list = fs::path("..") / "pages" / (name + ".json");
  const fs::path folder = !options.studies.empty()         ? options.studies
                          : holds_studies("studies", list) ? "studies"
                                                           : unpack_shipped(options, listener);
  if (!holds_studies(folder, list))
    throw InputError(folder.string() +
                     ": holds none of the studies; give the folder studies/ that `init` makes");
  // The first release's `init` wrote no lists, and studies without claims. What they lack is taken from ours.
  const bool has_list = fs::exists(folder / list);
  const fs::path complete = has_list ? folder : unpack_shipped(options, listener);
  if (!has_list) {
    listener.warn(
        fmt::format("there is no {}, so the shipped list is run, and files or keys that {} lacks are the "
                    "shipped ones; other files there are not run",
                    (folder / list).string(), folder.string()));
  }
  const Value root = parse_file(complete / list, listener);
  const Input input(root, (complete / list).string());
  input.allow_only({"title", "findings", "about", "studies"});
  FindingsPage page{read_prose(input["title"]), input.has("about") ? read_prose(input["about"]) : ""};
  if (input.has("findings")) {
    for (const Input& line : at_least_one(input["findings"])) page.findings += line.text() + "\n";
  }
  std::set<std::string> taken;
  for (const Input& item : at_least_one(input["studies"])) {
    const fs::path file = (fs::exists(folder / item.text()) ? folder : complete) / item.text();
    if (!fs::exists(file)) item.reject("there is no file " + file.string());
    Value study = parse_file(file, listener);
    if (!has_list && study.is(Value::Kind::kObject))
      inherit_keys(study, parse_file(complete / item.text(), nobody()));
    require_own_names(page.studies.emplace_back(read_listed(study, file, options.quick, catalog, listener)),
                      item, taken);
  }
  return page;
}

}  // namespace nashlag
