#pragma once

#include <string>
#include <vector>

#include "experiments/report/figure.h"

namespace nashlag {

/// Writes the gnuplot variables of one figure, with its words both plain and in TeX. Whatever a text holds,
/// gnuplot reads it as text.
class Script {
 public:
  explicit Script(const std::string& name, FigureStyle style = {});

  Script& number(const std::string& variable, double value);
  Script& numbers(const std::string& variable, const std::vector<double>& values);
  Script& counts(const std::string& variable, const std::vector<std::size_t>& values);
  /// For the plot script to read, and not to show.
  Script& keyword(const std::string& variable, const std::string& value);
  /// Also sets VARIABLE_width, in characters, and VARIABLE_lines. A text wider than `wrap` takes several lines.
  Script& label(const std::string& variable, const std::string& value, std::size_t wrap);
  /// Likewise, with VARIABLE_count.
  Script& texts(const std::string& variable, const std::vector<std::string>& values, std::size_t wrap = 100);
  /// Sets x_label and y_label.
  Script& axis_labels(const std::string& x, const std::string& y);

  /// Lines under the figure, which its caption does not repeat.
  Script& footnotes(const std::vector<std::string>& lines);

  /// `notes` stand under the figure and end its caption.
  Figure finish(const std::string& drawn_by, std::string caption, const std::vector<std::string>& notes,
                std::string data);

  /// The characters that fit across the figure, but for so many that its margins take.
  std::size_t room(std::size_t margins = 0) const;
  /// Likewise along a label that stands upright.
  std::size_t upright_room() const;
  /// Columns of panels that leave few gaps, and fit.
  std::size_t panel_columns(std::size_t panels) const;
  /// The characters that fit over a panel.
  std::size_t title_room(std::size_t columns) const { return room(14) / columns; }

 private:
  struct Lines {
    std::size_t width = 0;
    std::size_t count = 0;
  };

  Lines text(const std::string& variable, const std::string& value, std::size_t wrap, bool is_tex);
  Script& texts(const std::string& variable, const std::vector<std::string>& values, std::size_t wrap,
                bool is_tex);
  std::vector<std::string> note_lines(const std::vector<std::string>& notes) const;

  std::string name_;
  FigureStyle style_;
  std::string lines_;
  std::string tex_lines_;  ///< They replace the texts for the second drawing.
  std::vector<std::string> footnotes_;
};

}  // namespace nashlag
