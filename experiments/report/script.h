#pragma once

#include <string>
#include <vector>

#include "experiments/report/figure.h"

namespace nashlag {

/// Writes the gnuplot variables of one figure. Whatever a text holds, gnuplot reads it as text.
class Script {
 public:
  explicit Script(const std::string& name);

  Script& number(const std::string& variable, double value);
  Script& counts(const std::string& variable, const std::vector<std::size_t>& values);
  Script& text(const std::string& variable, const std::string& value);
  /// Also sets VARIABLE_width, in characters, for the layout. A text wider than `wrap` takes several lines.
  Script& texts(const std::string& variable, const std::vector<std::string>& values, std::size_t wrap = 100);

  /// Sets x_label and y_label, each on several lines if it is long, with their `_width` and `_lines`.
  Script& axis_labels(const std::string& x, const std::string& y);

  /// Lines under the figure, which its caption does not repeat.
  Script& footnotes(const std::vector<std::string>& lines);

  /// `notes` stand under the figure and end its caption.
  Figure finish(const std::string& drawn_by, std::string caption, const std::vector<std::string>& notes,
                std::string data);

 private:
  std::string name_;
  std::string lines_;
  std::vector<std::string> footnotes_;
};

/// Columns of panels that leave few gaps.
std::size_t panel_columns(std::size_t panels);
/// The characters that fit over a panel.
inline std::size_t title_room(std::size_t columns) { return 92 / columns; }

}  // namespace nashlag
