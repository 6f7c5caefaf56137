// The plots of superdomain.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

inline constexpr std::size_t kDrawnReaches = 4;

Figures superdomain_figures(const std::vector<Table>& tables);

/// Draws the example cascade. The table must have the rows of only one ratio.
Figure cascade_figure(std::string name, const Table& cascade);

}  // namespace eastsim::plot
