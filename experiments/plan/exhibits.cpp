#include "experiments/plan/exhibits.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/json.h"
#include "experiments/common/tex.h"
#include "experiments/plan/keys.h"

namespace nashlag {
namespace {

constexpr const char* kDefaultColumns = R"({
  "setting": "{setting}", "method": "{method_name}", "chosen": "{chosen}", "distance": {"measure": "distance"},
  "unperturbed": {"measure": "base_distance"}, "exponent": {"measure": "exponent"}, "on the edge": "{edges}"})";

/// It becomes part of a path and of a gnuplot script.
std::string read_file_stem(const Input& input) {
  const std::string& name = input.text();
  const bool plain = !name.empty() && name.size() <= 100 && name[0] >= 'a' && name[0] <= 'z' &&
                     name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  if (!plain) input.reject("names files, so it must be a small letter and up to 99 of a-z, 0-9, - and _");
  if (name == "style" || name == "bands" || name == "bars" || name == "heatmap")
    input.reject("is the name of a plot script; choose another");
  return name;
}

CellList by_setting(CellList cells, const Plan& plan) {
  std::stable_sort(cells.begin(), cells.end(), [&](std::size_t a, std::size_t b) {
    return setting_of(plan, plan.cells[a]) < setting_of(plan, plan.cells[b]);
  });
  return cells;
}

Measure measure_or_distance(const Input& object, const Plan& plan) {
  return object.has("measure") ? read_measure(object["measure"], plan) : Measure();
}

/// A layer has the figure's keys, but for those that it gives itself.
Layer read_layer(const Input& own, const Input& figure, const AskedFigure& asked, const Columns& columns) {
  const AskedFigure::Kind kind = asked.kind;
  const auto source = [&](const char* key) -> const Input& { return own.has(key) ? own : figure; };
  const auto pattern = [&](const char* key, const char* fallback) {
    return source(key).has(key) ? columns.read_pattern(source(key)[key], asked.style.tex) : fallback;
  };
  const Measure measure = measure_or_distance(source("measure"), columns.plan());
  if (kind == AskedFigure::kCurves && measure.kind != Measure::kFinal)
    source("measure")["measure"].reject(
        R"(is one number for a run, so it has no curve; give the figure an "x")");
  return {measure, cells_of(source("of"), columns),
          pattern("panel", kind == AskedFigure::kCurves || kind == AskedFigure::kTracking ? "{setting}" : ""),
          pattern(kind == AskedFigure::kHeat ? "y" : "curve", "{method}"), pattern("x", "")};
}

std::string axis_label(const Input& figure, const std::string& axis, bool tex) {
  if (figure.has(axis + "_label")) return read_prose(figure[axis + "_label"]);
  std::string label = figure.has(axis) ? figure[axis].text() : "";
  if (tex && label.find_first_of("$\\") != std::string::npos) return label;
  std::erase_if(label, [](char c) { return c == '{' || c == '}'; });
  return tex ? tex_text(label) : label;
}

TableColumn read_column(const std::string& heading, const Input& input, bool tex, const Columns& columns) {
  const Value nothing = Value::object();
  const bool is_text = input.value().is(Value::Kind::kText);
  const Input object = is_text ? input.with_value(nothing) : input;
  object.allow_only(quantity_keys({"text", "interval"}));
  TableColumn column{heading,
                     measure_or_distance(object, columns.plan()),
                     read_quantity(object, columns),
                     {},
                     read_rule(object),
                     !object.has("interval") || object["interval"].flag()};
  check_comparison(object, column.quantity, column.measure);
  if (is_text || object.has("text")) column.text = columns.read_pattern(is_text ? input : object["text"], tex);
  return column;
}

std::vector<Mark> place_marks(const AskedFigure& figure, const Columns& columns, bool methods_apart) {
  const Plan& plan = columns.plan();
  const auto grid_of = [&](std::size_t c) {
    return std::pair(setting_of(plan, plan.cells[c]), plan.level(plan.cells[c], kMethod).entry);
  };
  std::set<std::tuple<std::size_t, std::size_t, const Layer*>> ordered;
  for (const Layer& layer : figure.layers) {
    for (const std::size_t c : layer.cells) ordered.emplace(grid_of(c).first, c, &layer);
  }
  std::vector<Mark> marks;
  std::map<std::array<std::string, 3>, std::size_t> known;
  for (const auto& [setting, c, layer] : ordered) {
    const Cell& cell = plan.cells[c];
    const auto fill = [&](const std::string& pattern) {
      return columns.fill(pattern, cell, figure.style.tex, methods_apart);
    };
    Mark mark{fill(layer->panel), fill(layer->curve), fill(layer->x), layer, {}};
    const auto [at, added] = known.try_emplace({mark.panel, mark.curve, mark.x}, marks.size());
    Mark& shared = added ? marks.emplace_back(std::move(mark)) : marks[at->second];
    if (!added && (grid_of(shared.cells[0]) != grid_of(c) || shared.layer != layer)) {
      throw std::invalid_argument(fmt::format(
          R"(would draw {} and {} in one place; tell them apart in "panel", or leave one out with "of")",
          columns.names().describe(shared.cells[0]), columns.names().describe(c)));
    }
    shared.cells.push_back(c);
  }
  return marks;
}

}  // namespace

/// Methods of one label stay together if the patterns already tell them apart in some other way.
std::vector<Mark> marks_of(const AskedFigure& figure, const Columns& columns) {
  try {
    return place_marks(figure, columns, false);
  } catch (const std::invalid_argument&) {
    return place_marks(figure, columns, true);
  }
}

AskedFigure read_figure(const Input& input, const Columns& columns) {
  const std::vector<std::string> layer_keys = {"measure", "of", "panel", input.has("y") ? "y" : "curve", "x"};
  std::vector<std::string> keys = {"name",    "caption", "x_label",   "y_label",  "outline",
                                   "columns", "layers",  "published", "tracking", "y"};
  keys.insert(keys.end(), layer_keys.begin(), layer_keys.end());
  keys.emplace_back("profile");
  const auto is_on = [&](const char* key) { return input.has(key) && input[key].flag(); };
  if (is_on("profile")) keys = {"name", "caption", "x_label", "y_label", "profile"};
  input.allow_only(style_keys(keys, input.has("y")));
  if ((input.has("y") || is_on("published")) && !input.has("x")) input.reject("needs an \"x\"");
  const FigureStyle style = read_figure_style(input);
  const std::string caption = input.has("caption") ? read_prose(input["caption"]) : "";
  AskedFigure figure{read_file_stem(input["name"]),
                     style.tex ? plain_text(caption) : caption,
                     is_on("profile")     ? AskedFigure::kProfile
                     : is_on("published") ? AskedFigure::kPublished
                     : is_on("tracking")  ? AskedFigure::kTracking
                     : input.has("y")     ? AskedFigure::kHeat
                     : input.has("x")     ? AskedFigure::kPoints
                                          : AskedFigure::kCurves,
                     axis_label(input, "x", style.tex),
                     axis_label(input, "y", style.tex),
                     is_on("outline"),
                     input.has("columns") ? input["columns"].whole(1, 3) : 0,
                     style};
  if (figure.kind == AskedFigure::kProfile) return figure;
  for (const Input& layer : input.has("layers") ? at_least_one(input["layers"]) : std::vector{input}) {
    if (input.has("layers")) layer.allow_only(layer_keys);
    figure.layers.push_back(read_layer(layer, input, figure, columns));
  }
  if (figure.kind == AskedFigure::kPublished) return figure;
  const auto drifts = [&](std::size_t cell) { return columns.plan().drifts(columns.plan().cells[cell]); };
  if (figure.kind == AskedFigure::kTracking && std::ranges::none_of(figure.layers[0].cells, drifts))
    input["tracking"].reject(R"(needs a game with a "drift")");
  try {
    for (const Mark& mark : marks_of(figure, columns)) {
      if (figure.kind == AskedFigure::kPoints && mark.x.find_first_of("-.0123456789") != 0)
        input["x"].reject(
            fmt::format(R"(must give numbers, but gives "{}"; with a "y", texts make a heat map)", mark.x));
    }
  } catch (const std::invalid_argument& fault) {
    input.reject(fault.what());
  }
  return figure;
}

AskedTable read_table(const Input& input, const Columns& columns) {
  input.allow_only({"caption", "file", "of", "row", "columns", "tex"});
  AskedTable table{read_prose(input["caption"]), input.has("file") ? read_file_stem(input["file"]) : "",
                   input.has("tex") && input["tex"].flag()};
  const std::string row = input.has("row") ? columns.read_pattern(input["row"], table.tex) : "{cell}";
  std::map<std::string, std::size_t> known;
  for (const std::size_t cell : by_setting(cells_of(input, columns), columns.plan())) {
    const auto [at, added] =
        known.try_emplace(columns.fill(row, columns.plan().cells[cell], table.tex), table.rows.size());
    (added ? table.rows.emplace_back() : table.rows[at->second]).push_back(cell);
  }
  const Value usual = parse_json(kDefaultColumns, "");
  const Input asked = input.has("columns") ? input["columns"] : input.with_value(usual);
  asked.allow_only(asked.value().keys);
  if (asked.value().keys.empty()) asked.reject("must hold at least one column");
  for (const std::string& heading : asked.value().keys)
    table.columns.push_back(read_column(heading, asked[heading], table.tex, columns));
  return table;
}

}  // namespace nashlag
