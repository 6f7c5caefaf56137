// The plots of equilibrium.
#pragma once

#include "report/figure.hpp"

namespace eastsim::plot {

Figures equilibrium_figures(const std::vector<Table>& tables);

}  // namespace eastsim::plot
