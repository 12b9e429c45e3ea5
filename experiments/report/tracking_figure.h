// Play against the moving equilibrium.
#pragma once

#include "experiments/report/figure.h"
#include "experiments/summary/answer.h"

namespace nashlag {

struct TrackPanel {
  std::string method;
  std::string setting;
  std::size_t cell;
};

/// It passes over the cells whose games do not drift. `plot` gives the name, and any texts of the user's.
BandsPlot tracking_plot(const Results& results, const std::vector<TrackPanel>& panels, BandsPlot plot);

/// For the cells that the curves show. None unless a game drifts.
std::optional<Figure> tracking_figure(const Stage& stage);

}  // namespace nashlag
