#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/tex.h"
#include "experiments/report/study_figures.h"
#include "experiments/report/tracking_figure.h"
#include "experiments/summary/readings.h"

namespace nashlag {
namespace {

constexpr const char* kThinned = " Only a part is drawn; the CSV files hold every cell.";

template <class Panel>
Panel& panel_titled(std::vector<Panel>& panels, const std::string& title) {
  const auto at =
      std::find_if(panels.begin(), panels.end(), [&](const Panel& panel) { return panel.title == title; });
  return at != panels.end() ? *at : panels.emplace_back(Panel{title, {}});
}

/// Keeps an even sample of the values of one part of the marks.
bool thin_marks(std::vector<Mark>& marks, std::string Mark::*part, std::size_t most) {
  std::vector<std::string> values;
  std::set<std::string> seen;
  for (const Mark& mark : marks) {
    if (seen.insert(mark.*part).second) values.push_back(mark.*part);
  }
  if (!thin_evenly(values, most)) return false;
  std::erase_if(marks,
                [&](const Mark& mark) { return std::count(values.begin(), values.end(), mark.*part) == 0; });
  return true;
}

/// Numbers rise; other texts keep their order.
HeatAxis heat_axis(const std::string& label, const std::vector<Mark>& marks, std::string Mark::*part) {
  HeatAxis axis{label, {}};
  for (const Mark& mark : marks) position_in(axis.ticks, mark.*part);
  const auto is_number = [](const std::string& text) { return fmt::to_string(number_in(text)) == text; };
  if (std::all_of(axis.ticks.begin(), axis.ticks.end(), is_number)) {
    std::sort(axis.ticks.begin(), axis.ticks.end(),
              [](const std::string& a, const std::string& b) { return number_in(a) < number_in(b); });
  }
  return axis;
}

std::string or_else(const std::string& text, const std::string& fallback) {
  return text.empty() ? fallback : text;
}

/// Our own words, among those of the study.
std::string ours(const std::string& text, const AskedFigure& asked) {
  return asked.style.tex ? tex_text(text) : text;
}

BandsPlot plot_for(const AskedFigure& asked) {
  return {.name = asked.name,
          .caption = asked.caption,
          .x = {asked.x_label},
          .y = {asked.y_label},
          .columns = asked.columns,
          .style = asked.style};
}

void set_points_axis(BandsPlot& plot) {
  std::set<double> values;
  for (CurvePanel& panel : plot.panels) {
    for (Curve& curve : panel.curves) {
      std::stable_sort(curve.points.begin(), curve.points.end(),
                       [](const auto& a, const auto& b) { return a.x < b.x; });
      for (const CurvePoint& point : curve.points) {
        values.insert(point.x);
        plot.y.log = plot.y.log && !(point.y.value < 0);
      }
    }
  }
  plot.x.log = wants_log_axis(*values.begin(), *values.rbegin());
  plot.look = BandsPlot::Look::kPoints;
}

Figure bands_figure(const AskedFigure& asked, const std::vector<Mark>& marks, const Results& results,
                    BandsPlot plot) {
  for (const Mark& mark : marks) {
    std::vector<Curve>& curves = panel_titled(plot.panels, mark.panel).curves;
    const Measure& measure = mark.layer->measure;
    if (asked.kind == AskedFigure::kCurves) {
      curves.push_back(metric_curve(results, mark.cells[0], measure.series, mark.curve));
    } else {
      add_point(curves, mark.curve,
                {number_in(mark.x), median_of(readings_of(measure, results, mark.cells[0]))})
          .missing_runs += missing_runs(results, mark.cells[0]);
    }
  }
  if (asked.kind == AskedFigure::kPoints) set_points_axis(plot);
  for (const Layer& layer : asked.layers) choose_scale(plot, type_of(layer.measure, results.plan));
  return figure_of(plot);
}

Figure marked_figure(const AskedFigure& asked, const Stage& stage, const Columns& columns) {
  const Results& results = stage.results;
  std::vector<Mark> marks = marks_of(asked, columns);
  const bool heat = asked.kind == AskedFigure::kHeat;
  bool thinned = thin_marks(marks, &Mark::panel, kMaxPanels);
  thinned = thin_marks(marks, &Mark::curve, heat ? kMaxTicks : kMaxCurves) || thinned;
  thinned = (heat && thin_marks(marks, &Mark::x, kMaxTicks)) || thinned;
  CellList chosen;
  for (Mark& mark : marks) {
    const auto is_better = [&](std::size_t a, std::size_t b) {
      return stage.summary.cells[a].standing < stage.summary.cells[b].standing;
    };
    const bool has_choice = mark.cells.size() > 1 || results.plan.fresh;
    mark.cells = {*std::min_element(mark.cells.begin(), mark.cells.end(), is_better)};
    if (has_choice) chosen.push_back(mark.cells[0]);
  }
  if (asked.kind == AskedFigure::kTracking) {
    std::vector<TrackPanel> panels;
    panels.reserve(marks.size());
    for (const Mark& mark : marks) panels.push_back({mark.curve, mark.panel, mark.cells[0]});
    return figure_of(tracking_plot(results, panels, plot_for(asked)));
  }
  const std::string label = label_of(asked.layers[0].measure, results.plan);
  const auto* const shown = heat                                 ? "the median"
                            : asked.kind == AskedFigure::kPoints ? "median and 95% interval"
                                                                 : "median and 10-90% band";
  const std::string caption =
      or_else(asked.caption, fmt::format("The {}: {}.", label, shown)) + (thinned ? kThinned : "");
  const std::vector<std::string> points = grid_points_of(results.plan, chosen);
  if (!heat) {
    BandsPlot plot = plot_for(asked);
    plot.caption = caption;
    plot.x.label = or_else(asked.x_label, "iteration");
    plot.y.label = or_else(asked.y_label, ours(label, asked));
    plot.grid_points = points;
    return bands_figure(asked, marks, results, std::move(plot));
  }
  HeatPlot plot{asked.name,
                caption,
                heat_axis(asked.x_label, marks, &Mark::x),
                heat_axis(asked.y_label, marks, &Mark::curve),
                ours(label, asked),
                {},
                asked.columns,
                points,
                true,
                asked.style};
  for (const Mark& mark : marks) {
    Tile tile = tile_of(results, mark.cells[0], position_in(plot.x.ticks, mark.x),
                        position_in(plot.y.ticks, mark.curve), mark.layer->measure);
    tile.outlined = tile.outlined && asked.outline;
    panel_titled(plot.panels, mark.panel).tiles.push_back(tile);
  }
  for (const Layer& layer : asked.layers) choose_scale(plot, type_of(layer.measure, results.plan));
  plot.log = asked.style.y.log.value_or(plot.log);
  return figure_of(plot);
}

/// The mean of each claim that has a published one, within a standard deviation.
Figure published_figure(const AskedFigure& asked, const Answer& answer, const Columns& columns) {
  const Layer& layer = asked.layers[0];
  BandsPlot plot = plot_for(asked);
  plot.caption = or_else(asked.caption, "Means, within one standard deviation.");
  plot.y.label = or_else(asked.y_label, "mean");
  for (std::size_t i = 0; i < answer.verdicts.size(); ++i) {
    const Claim& claim = answer.question.claims[i];
    if (!claim.published) continue;
    const Cell& cell = columns.plan().cells[claim.quantity.cases[0].cell];
    for (const auto& [source, sample] :
         {std::pair("published", *claim.published), {"ours", answer.verdicts[i].ours}}) {
      add_point(panel_titled(plot.panels, columns.fill(layer.panel, cell, asked.style.tex)).curves,
                columns.fill(layer.curve, cell, asked.style.tex) + ", " + source,
                {number_in(columns.fill(layer.x, cell, asked.style.tex)),
                 {sample.mean, sample.mean - sample.deviation, sample.mean + sample.deviation}});
    }
  }
  set_points_axis(plot);
  return figure_of(plot);
}

}  // namespace

std::vector<Figure> asked_figures(const Answer& answer) {
  if (!answer.complete() || answer.question.figures.empty()) return {};
  const Columns columns(answer.judged().results.plan);
  std::vector<Figure> figures;
  figures.reserve(answer.question.figures.size());
  for (const AskedFigure& asked : answer.question.figures) {
    figures.push_back(asked.kind == AskedFigure::kProfile
                          ? profile_figure(answer, plot_for(asked), false).value()
                      : asked.kind == AskedFigure::kPublished ? published_figure(asked, answer, columns)
                                                              : marked_figure(asked, answer.judged(), columns));
  }
  return figures;
}

}  // namespace nashlag
