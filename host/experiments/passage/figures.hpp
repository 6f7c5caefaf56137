// The plot of passage.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

Figures passage_figures(const std::vector<Table>& tables);

Panel passage_panel(const Table& passage);

}  // namespace eastsim::plot
