// The plots of equilibrium.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// The number of sample times at which G4 and S4 are drawn.
inline constexpr std::size_t kDrawnCorrelations = 5;

Figures equilibrium_figures(const std::vector<Table>& tables);

/// The relaxation times of all combinations of --sweep: against 1/T, and against each swept flag.
Figures equilibrium_sweep_figures(const std::vector<Table>& tables,
                                  const std::vector<std::string>& swept);

}  // namespace eastsim::plot
