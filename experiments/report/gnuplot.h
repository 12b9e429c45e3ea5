#pragma once

#include <vector>

#include "experiments/report/figure.h"
#include "experiments/store/folder.h"

namespace nashlag {

/// Writes each figure's data and script under figures/, and has gnuplot draw them. Without gnuplot it says so.
/// Returns the SVG of each, empty where there is none. A figure may take `limit`, and as much again for each
/// megabyte of its data.
std::vector<std::string> draw_figures(Folder& folder, const std::vector<Figure>& figures, std::size_t threads,
                                      Listener& listener,
                                      std::chrono::milliseconds limit = std::chrono::seconds(30));

}  // namespace nashlag
