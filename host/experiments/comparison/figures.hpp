// The plots of compare.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

Figures comparison_figures(const std::vector<Table>& tables);

/// Draws the figure from the rows of one eps.
Figure comparison_figure(std::string name, const Table& comparison, const Table& predictions);

}  // namespace eastsim::plot
