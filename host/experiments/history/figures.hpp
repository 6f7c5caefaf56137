// The plots of history.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

inline constexpr std::size_t kDrawnIntervals = 12;

Figures history_figures(const std::vector<Table>& tables);

/// Draws the space-time picture from the rows of one eps.
Figure history_figure(std::string name, const Table& history);

}  // namespace eastsim::plot
