// The plots of equilibrium.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// The number of sample times at which G4 and S4 are drawn.
inline constexpr std::size_t kDrawnCorrelations = 5;

Figures equilibrium_figures(const std::vector<Table>& tables);

}  // namespace eastsim::plot
