#pragma once

#include <vector>

#include "experiments/report/figure.h"
#include "experiments/store/folder.h"

namespace nashlag {

/// Writes each figure's data and script under figures/, and has gnuplot draw them. Without gnuplot it says so.
/// Returns the SVG of each, empty where there is none.
std::vector<std::string> draw_figures(Folder& folder, const std::vector<Figure>& figures, std::size_t threads,
                                      Listener& listener);

}  // namespace nashlag
