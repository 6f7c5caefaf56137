// The figures of `cooling`.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

Figures cooling_figures(const std::vector<Table>& tables);

}  // namespace eastsim::plot
