#include "experiments/report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "experiments/common/json.h"
#include "experiments/common/shipped.h"
#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/report/gnuplot.h"
#include "experiments/report/study_figures.h"
#include "experiments/report/table.h"
#include "experiments/summary/problems.h"

namespace nashlag {
namespace {

/// A browser sorts this many at once.
constexpr std::size_t kMaxRows = 2000;
constexpr std::size_t kMaxStudyBytes = 300'000;

/// An image keeps each picture's names and styles apart from the page's.
std::string data_address(const std::string& svg) {
  std::string address = "data:image/svg+xml,";
  for (const char c : svg) {
    const bool plain = c >= ' ' && std::string_view("%#\"&<>").find(c) == std::string_view::npos;
    address += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return address;
}

std::string problems_section(const Results& results, const Summary& summary) {
  std::string items;
  for (const auto& problems :
       {plan_problems(results.plan), failed_cells(results), learning_problems(results, summary)}) {
    for (const std::string& problem : problems) items += "<li>" + html_text(problem) + "</li>\n";
  }
  return items.empty() ? "" : "<h2>Warnings</h2>\n<ul class=\"warnings\">\n" + items + "</ul>\n";
}

std::string figures_section(const std::vector<Figure>& figures, const std::vector<std::string>& pictures) {
  std::string html = "<h2>Figures</h2>\n";
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const std::string picture = pictures[i].empty() ? "<p>Not drawn: gnuplot is missing, or failed.</p>"
                                                    : fmt::format(R"(<img alt="{}" src="{}">)", figures[i].name,
                                                                  data_address(pictures[i]));
    html += fmt::format("<figure>{}<figcaption>{} <code>figures/{}</code></figcaption></figure>\n", picture,
                        html_text(figures[i].caption), figures[i].name);
  }
  return html;
}

std::string cells_section(const Results& results, const std::vector<CellSummary>& summaries) {
  const Plan& plan = results.plan;
  const VaryingFields names(plan);
  std::vector<std::size_t> shown(plan.cells.size());
  std::iota(shown.begin(), shown.end(), 0);
  if (shown.size() > kMaxRows) {
    std::stable_sort(shown.begin(), shown.end(),
                     [&](auto a, auto b) { return summaries[a].score() < summaries[b].score(); });
    shown.resize(kMaxRows);
  }
  Table table{{"cell", "method", "setting", "theorem", "ok", "failed or invalid", "distance", "unperturbed",
               "residual", "exponent"}};
  for (const double target : plan.targets) table.header.push_back(fmt::format("iterations to {}", target));
  table.header.insert(table.header.end(), {"idle share", "staleness"});
  for (const std::size_t c : shown) {
    const CellSummary& summary = summaries[c];
    const Cell& cell = plan.cells[c];

    std::vector<std::string> row = {std::to_string(c),
                                    names.title(kMethod, plan.level(cell, kMethod)),
                                    names.setting_or_delay(cell),
                                    std::string(name_of(cell.coverage)),
                                    std::to_string(summary.ok),
                                    std::to_string(missing_runs(results, c)),
                                    brief(summary.median[kDistance]),
                                    brief(summary.median[kBaseDistance].value),
                                    brief(summary.median[kResidual].value),
                                    brief(summary.exponent)};
    for (const TargetSummary& target : summary.targets) {
      const std::size_t runs = target.reached + target.never;
      row.push_back(
          runs == 0 ? "" : fmt::format("{} ({}/{})", brief(target.iterations.value), target.reached, runs));
    }
    row.insert(row.end(), {brief(summary.statistics[kIdleShare]), brief(summary.statistics[kStaleness])});
    table.rows.push_back(std::move(row));
  }
  return fmt::format(
      "<h2>Cells</h2>\n<p>Medians over seeds at the last iteration, with 95% bootstrap intervals. The exponent "
      "is the slope of log distance from iteration {} on. In brackets: the runs that reach a target. Click a "
      "heading to sort.{}</p>\n{}",
      plan.recorded[first_fitted_point(plan.recorded)],
      shown.size() < plan.cells.size() ? fmt::format(" These are the best {}; cells.csv holds all.", kMaxRows)
                                       : "",
      as_html(table));
}

std::string comparisons_section(const Plan& plan, const std::vector<Comparison>& comparisons) {
  const VaryingFields names(plan);
  if (comparisons.empty()) return "";
  Table table{{"setting", "A", "B", "distance of A / B", "seeds where A is nearer"}};
  for (const Comparison& pair : std::span(comparisons).first(std::min(comparisons.size(), kMaxRows))) {
    const auto method = [&](std::size_t cell) {
      return names.title(kMethod, plan.level(plan.cells[cell], kMethod));
    };
    table.rows.push_back({names.setting_or_delay(plan.cells[pair.first]), method(pair.first),
                          method(pair.second), brief(pair.ratio),
                          fmt::format("{}/{}", pair.first_wins, pair.pairs)});
  }
  return fmt::format(
      "<h2>Methods compared</h2>\n<p>Paired by seed. A method with a grid is at its best point, chosen on "
      "these same seeds, which flatters it.{}</p>\n{}",
      comparisons.size() > kMaxRows ? " These are the first; comparisons.csv holds all." : "", as_html(table));
}

std::string provenance_section(const Plan& plan, const Value& manifest) {
  std::string html =
      fmt::format("<h2>Provenance</h2>\n<p>To repeat it:</p>\n<pre>{}</pre>\n<dl>\n", html_text(plan.command));
  for (std::size_t i = 0; i < manifest.keys.size(); ++i) {
    const Value& value = manifest.items[i];
    if (manifest.keys[i] == "study" || manifest.keys[i] == "command") continue;
    html += fmt::format("<dt>{}</dt><dd>{}</dd>\n", html_text(manifest.keys[i]),
                        html_text(value.is(Value::Kind::kText) ? value.text : preview(value)));
  }
  const std::string study = to_json(plan.study, 2);
  return html + fmt::format(
                    "</dl>\n<details><summary>The resolved study, which runs without any other "
                    "file</summary><pre>{}</pre></details>\n",
                    study.size() <= kMaxStudyBytes ? html_text(study) : "It is long: see manifest.json.");
}

}  // namespace

void remove_report(Folder& folder) {
  folder.remove_written("figures/");
  folder.remove_written("report.html");
}

void write_report(Folder& folder, const Results& results, const Summary& summary, const Value& manifest,
                  std::size_t threads, Listener& listener) {
  const std::vector<CellSummary>& summaries = summary.cells;
  const Plan& plan = results.plan;
  std::vector<Figure> figures = curve_figures(results, summaries);
  const std::vector<Figure> grids = grid_figures(results, summaries);
  figures.insert(figures.begin() + (figures.empty() ? 0 : 1), grids.begin(), grids.end());
  const std::vector<std::string> pictures = draw_figures(folder, figures, threads, listener);
  std::size_t ok = 0;
  for (const CellSummary& cell : summaries) ok += cell.ok;
  std::string page = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{0}</title>\n"
      "<style>\n{1}</style></head><body>\n<h1>{0}</h1>\n<p>{2}, {3}, {4}. {5} of {6} are healthy.</p>\n",
      html_text(plan.name), shipped_text("report/page.css"), counted(plan.cells.size(), "cell"),
      counted(plan.seeds.size(), "seed"), counted(plan.recorded.back(), "iteration"), ok,
      counted(plan.run_count(), "run"));
  page += problems_section(results, summary) + figures_section(figures, pictures) +
          cells_section(results, summaries);
  page += comparisons_section(plan, summary.comparisons) + provenance_section(plan, manifest);
  folder.write("report.html",
               fmt::format("{}<script>\n{}</script></body></html>\n", page, shipped_text("report/sort.js")));
}

}  // namespace nashlag
