// The plots of trajectory.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

Figures trajectory_figures(const std::vector<Table>& tables);

}  // namespace eastsim::plot
