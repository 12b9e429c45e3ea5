#include "experiments/report/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/named.h"
#include "experiments/common/json.h"
#include "experiments/common/shipped.h"
#include "experiments/common/wording.h"
#include "experiments/report/answer_tables.h"
#include "experiments/report/answer_text.h"
#include "experiments/report/cell_tables.h"
#include "experiments/report/gnuplot.h"
#include "experiments/report/learned.h"
#include "experiments/report/methods_text.h"
#include "experiments/report/ranking_tables.h"
#include "experiments/report/study_figures.h"
#include "experiments/report/table.h"
#include "experiments/report/tracking_figure.h"
#include "experiments/report/verdict_tables.h"
#include "experiments/summary/problems.h"
#include "nashlag/catalog.h"

namespace nashlag {
namespace {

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

std::string paragraph(const std::string& text) {
  return text.empty() ? "" : "<p>" + html_text(text) + "</p>\n";
}

/// Of Markdown, only `code` is rendered.
std::string prose_paragraph(const std::string& markdown) {
  std::string html = paragraph(markdown);
  for (std::size_t open = 0, close = 0; (open = html.find('`', close)) != std::string::npos &&
                                        (close = html.find('`', open + 1)) != std::string::npos;)
    html.replace(close, 1, "</code>").replace(open, 1, "<code>");
  return html;
}

std::string captioned(CaptionedTable shown) {
  if (shown.table.rows.size() > kMaxRows) {
    shown.table.rows.resize(kMaxRows);
    shown.caption += fmt::format(" These are the first {} rows.", kMaxRows);
  }
  return paragraph(shown.caption) + (shown.table.header.empty() ? "" : as_html(shown.table));
}

std::string section(const std::string& heading, const std::string& body) {
  return body.empty() ? "" : fmt::format("<section class=\"{0}\"><h2>{0}</h2>\n{1}</section>\n", heading, body);
}

std::string tables_of(const std::vector<CaptionedTable>& tables) {
  std::string html;
  for (const CaptionedTable& shown : tables) html += captioned(shown);
  return html;
}

std::string ranking_html(const Answer& answer, const Ranking& ranking) {
  const Table overview = overview_table(answer, ranking);
  return (overview.rows.empty() ? "" : as_html(overview)) + captioned(ranking_table(answer, ranking));
}

std::string ranking_section(const Answer& answer) {
  std::string html;
  if (answer.rankings.size() > 1) {
    html += paragraph(
        "This ranking is by the Nash gap: what all players together would save by their best responses. "
        "It is 0 at every equilibrium, so it is the surer guide in a game that has several, or none.");
    html += ranking_html(answer, answer.rankings[0]);
    html += paragraph(fmt::format(
        "The CSV files go by {}, or by the natural residual where that is empty. They rank as follows.",
        answer.rankings[1].measure.name));
  }
  return section("Ranking", html + ranking_html(answer, answer.rankings.back()) +
                                paragraph(caveats_of(answer.grid.results.plan)));
}

std::string verdicts_section(const Answer& answer) {
  if (answer.verdicts.empty()) return "";
  return section("Verdicts",
                 captioned({kVerdictRule, verdict_table(answer, true)}) + tables_of(verdict_details(answer)));
}

std::string search_paragraph(const Plan& plan) {
  const std::string remark = search_remark(plan);
  return remark.empty() ? "" : paragraph(remark);
}

std::string warnings_section(const Problems& problems) {
  std::string items;
  for (const std::string& problem : problems) items += "<li>" + html_text(problem) + "</li>\n";
  return items.empty() ? "" : section("Warnings", "<ul class=\"warnings\">\n" + items + "</ul>\n");
}

/// The study's own come first, and replace any of ours that has their name.
std::vector<Figure> figures_of(const Answer& answer) {
  std::vector<Figure> usual = curve_figures(answer.judged());
  std::vector<Figure> second =
      answer.grid.results.plan.budget > 0 ? std::vector<Figure>() : grid_figures(answer.grid);
  if (std::optional<Figure> profile = profile_figure(answer, {"performance-profile", "", {}, {}}, true))
    second.insert(second.begin(), std::move(*profile));
  if (std::optional<Figure> tracking = tracking_figure(answer.judged())) second.push_back(std::move(*tracking));
  for (Figure& figure : learned_figures(answer.judged())) second.push_back(std::move(figure));
  usual.insert(usual.begin() + (usual.empty() ? 0 : 1), second.begin(), second.end());
  if (answer.grid.results.plan.budget > 0)
    std::ranges::move(search_figures(answer.grid), std::back_inserter(usual));
  std::vector<Figure> figures = asked_figures(answer);
  for (Figure& figure : usual) {
    if (!has_name(figures, figure.name)) figures.push_back(std::move(figure));
  }
  return figures;
}

std::string figure_html(const Figure& figure, const std::string& svg, const std::string& after_caption) {
  const std::string picture = svg.empty()
                                  ? "<p>Not drawn: gnuplot is missing, or failed.</p>"
                                  : fmt::format(R"(<img alt="{}" src="{}">)", figure.name, data_address(svg));
  return fmt::format("<figure>{}<figcaption>{}{}</figcaption></figure>\n", picture, html_text(figure.caption),
                     after_caption);
}

std::string figures_section(const std::vector<Figure>& figures, const std::vector<std::string>& pictures) {
  std::string html = "<h2>Figures</h2>\n";
  for (std::size_t i = 0; i < figures.size(); ++i)
    html += figure_html(figures[i], pictures[i], fmt::format(" <code>figures/{}</code>", figures[i].name));
  return html;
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

/// Returns them as the last section of the page.
std::string write_methods(Folder& folder, const Answer& answer, const Value& manifest) {
  const Value* const stored = manifest.find("nashlag_version");
  const MethodsText text = methods_text(answer, stored != nullptr ? stored->text : std::string(version()));
  folder.write("methods.tex",
               fmt::format("{} Adapt a copy of it. It cites methods.bib.\n{}\n", kTexMark, text.tex));
  folder.write("methods.bib", fmt::format("{}\n\n{}", kTexMark, text.bibtex));
  return section("Methods",
                 "<p>A paragraph to adapt for a paper, and its sources. They are also in "
                 "<code>methods.tex</code> and <code>methods.bib</code>.</p>\n<blockquote>" +
                     html_text(text.plain) + "</blockquote>\n<pre>" + html_text(text.bibtex) + "</pre>\n");
}

}  // namespace

void remove_report(Folder& folder) {
  folder.remove_written("figures/");
  folder.remove_written("report.html");
  folder.remove_written("methods.");
}

std::string glance_html(Folder& folder, const Answer& answer, Listener& listener) {
  if (answer.is_shard()) return paragraph(glance_text(answer));
  std::vector<Figure> figures = figures_of(answer);
  figures.resize(std::min<std::size_t>(figures.size(), 1));
  const std::vector<std::string> pictures = draw_figures(folder, figures, 1, listener);
  // The classes keep a notebook from reading a label's dollar signs as mathematics.
  return fmt::format(
      "<div class=\"nashlag tex2jax_ignore mathjax_ignore\"><style>\n{}</style>\n<p><b>{}</b>: "
      "{}</p>\n{}{}{}{}</div>\n",
      shipped_text("report/glance.css"), html_text(answer.grid.results.plan.name),
      html_text(protocol_of(answer)), search_paragraph(answer.grid.results.plan) + ranking_section(answer),
      verdicts_section(answer), warnings_section(all_problems(answer)),
      figures.empty() ? "" : figure_html(figures[0], pictures[0], ""));
}

void write_report(Folder& folder, const Answer& answer, const Value& manifest, std::size_t threads,
                  Listener& listener) {
  const Plan& plan = answer.grid.results.plan;
  const std::vector<Figure> figures = figures_of(answer);
  const std::vector<std::string> pictures = draw_figures(folder, figures, threads, listener);
  const std::size_t ok = std::ranges::count(answer.grid.results.runs.notes(), RunResults::Note::kHealthy,
                                            &RunResults::Note::status);
  std::string page = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{0}</title>\n"
      "<style>\n{1}</style></head><body>\n<h1>{0}</h1>\n<p>{2} {3} of {4}{5} are healthy.</p>\n",
      html_text(plan.name), shipped_text("report/page.css"), html_text(protocol_of(answer)), ok,
      counted(plan.run_count(), "run"), answer.question.tuned() ? " for tuning" : "");
  Problems problems = all_problems(answer);
  if (answer.awaits_second_stage()) problems.insert(problems.begin(), second_stage_hint(plan, folder.path()));
  std::string about;
  for (const std::string& text : answer.question.about) about += prose_paragraph(text);
  page += search_paragraph(plan) + ranking_section(answer) + verdicts_section(answer) +
          warnings_section(problems) + section("About", about);
  page += section("Wins", captioned(wins_table(answer, answer.rankings.front())));
  page += figures_section(figures, pictures) + section("Tables", tables_of(asked_tables(answer)));
  page += section("Learned", captioned(learned_table(answer.judged())));
  page += section("Cells", captioned(cells_table(answer)));
  if (!answer.judged().summary.comparisons.empty())
    page += section("Methods compared", captioned(comparisons_table(answer.judged())));
  page += provenance_section(plan, manifest);
  if (answer.complete()) page += write_methods(folder, answer, manifest);
  folder.write("report.html",
               fmt::format("{}<script>\n{}</script></body></html>\n", page, shipped_text("report/sort.js")));
}

}  // namespace nashlag
