// The plots of quench.
#pragma once

#include "report/figure.hpp"

namespace eastsim::plot {

Figures quench_figures(const std::vector<Table>& tables);

Panel staircase_panel(const Table& density);
Panel two_time_panel(const Table& two_time);

}  // namespace eastsim::plot
