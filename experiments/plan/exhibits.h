// The figures and tables that a study asks for, bound to its cells. Texts are patterns: see `Columns::fill`.
#pragma once

#include "experiments/plan/claim.h"
#include "experiments/plan/figure_style.h"

namespace nashlag {

struct Layer {
  Measure measure;
  CellList cells;
  std::string panel;
  std::string curve;  ///< In a heat map, the row.
  std::string x;
};

struct AskedFigure {
  enum Kind { kCurves, kPoints, kHeat, kPublished, kTracking, kProfile };

  std::string name;
  std::string caption;
  Kind kind;
  std::string x_label;
  std::string y_label;
  bool outline;
  std::size_t columns;
  FigureStyle style;
  std::vector<Layer> layers = {};
};

/// One curve, point or tile.
struct Mark {
  std::string panel;
  std::string curve;
  std::string x;
  const Layer* layer;
  CellList cells;  ///< Of one method in one setting. The best is drawn.
};

/// Setting by setting. Throws `std::invalid_argument` if cells of several settings or methods would be one
/// mark.
std::vector<Mark> marks_of(const AskedFigure& figure, const Columns& columns);

struct TableColumn {
  std::string heading;
  Measure measure;
  Quantity quantity;
  std::optional<std::string> text;  ///< Shown in place of the number.
  std::optional<Rule> rule;         ///< If given, the column counts the cases that obey it.
  bool interval;
};

struct AskedTable {
  std::string caption;
  std::string
      file;  ///< Without an ending. If given, a page of results links to the table, and does not show it.
  bool tex;  ///< Whether its caption, headings and patterns are TeX.
  std::vector<CellList> rows = {};
  std::vector<TableColumn> columns = {};
};

AskedFigure read_figure(const Input& input, const Columns& columns);
AskedTable read_table(const Input& input, const Columns& columns);

}  // namespace nashlag
